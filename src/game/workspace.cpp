#include "game/workspace.hpp"

#include <algorithm>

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

  const Index line = actions, band = std::clamp(kBandCells, actions, actions * actions);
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

  Index total = 0;
  for (const auto& array : arrays) total += array.second;
  numbers_.resize(total);
  double* next = numbers_.data();
  for (const auto& [array, length] : arrays) {
    *array = next;
    next += length;
  }
  stride = line;
  actions_ = actions;
  objectives_ = objectives;
}

}  // namespace vecgame::detail
