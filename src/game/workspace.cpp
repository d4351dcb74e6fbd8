#include "game/workspace.hpp"

#include <algorithm>
#include <memory>

#include "game/weighted_sum.hpp"

namespace vecgame::detail {

void Workspace::grow(Index actions, Index objectives) {
  actions = std::max(actions, actions_);
  objectives = std::max(objectives, objectives_);
  rows.reserve(actions);
  columns.reserve(actions);
  targets.reserve(actions);
  ranked.reserve(actions);
  rank.resize(actions);
  replies.resize(actions);

  // Whole cache lines, so that every array starts on one.
  const auto padded = [](Index count) { return (count + 7) / 8 * 8 + kPadding; };
  const Index line = padded(actions);
  const Index band = padded(std::clamp(kBandCells, actions, actions * actions));
  const std::pair<double**, Index> arrays[] = {{&ego_band, band},
                                               {&opponent_band, band},
                                               {&difference, band},
                                               {&maxima, line},
                                               {&row_mean, line},
                                               {&row_least, line},
                                               {&origin, line},
                                               {&column_effect, line},
                                               {&column_squares, line},
                                               {&row_shift, line},
                                               {&column_shift, line},
                                               {&row_lift, line},
                                               {&column_lift, line},
                                               {&column_weight, line},
                                               {&bounds, line * kBatch},
                                               {&leads, line * kBatch},
                                               {&target_rows, line * kBatch},
                                               {&outcomes, line * objectives}};

  Index total = kPadding;
  for (const auto& array : arrays) total += array.second;
  numbers_.resize(total);
  void* start = numbers_.data();
  std::size_t room = numbers_.size() * sizeof(double);
  auto* next = static_cast<double*>(std::align(64, sizeof(double), start, room));
  for (const auto& [array, length] : arrays) {
    *array = next;
    next += length;
  }
  stride = line;
  actions_ = actions;
  objectives_ = objectives;
}

}  // namespace vecgame::detail
