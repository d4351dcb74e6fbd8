#include "planner/prediction/lap_memory.hpp"

namespace vecgame::detail::planning {
namespace {

constexpr double kMostMarks = 4000;
/// A mark holds the mean of this many laps.
constexpr int kLapsKept = 3;

}  // namespace

LapMemory::LapMemory(const Frame& frame, double car_length)
    : marks_(frame.closed() ? static_cast<std::size_t>(
                                  std::clamp(2 * frame.length() / car_length, 8.0, kMostMarks))
                            : 0),
      spacing_(frame.length() / std::max(static_cast<double>(marks_.size()), 1.0)) {}

void LapMemory::clear() {
  if (!empty_) std::ranges::fill(marks_, Mark{});
  empty_ = true;
  interrupt();
}

std::size_t LapMemory::index(std::ptrdiff_t mark) const {
  const std::ptrdiff_t rest = mark % std::ssize(marks_);
  return rest < 0 ? rest + marks_.size() : rest;
}

void LapMemory::learn(Place from, Place to, double from_time, double to_time, Point reported) {
  if (marks_.empty() || to.s <= from.s) return;
  if (!crossed_at_) last_mark_ = static_cast<std::ptrdiff_t>(std::floor(from.s / spacing_));
  while (static_cast<double>(last_mark_ + 1) * spacing_ <= to.s) {
    const double share =
        std::max(static_cast<double>(++last_mark_) * spacing_ - from.s, 0.0) / (to.s - from.s);
    const double time = from_time + share * (to_time - from_time);
    if (crossed_at_) {
      Mark& mark = marks_[index(last_mark_)];
      mark.laps = std::min(mark.laps + 1, kLapsKept);
      const auto blend = [&](float& mean, double value) {
        mean += static_cast<float>((value - mean) / mark.laps);
      };
      blend(mark.seconds, time - *crossed_at_);
      blend(mark.offset, from.offset + share * (to.offset - from.offset));
      blend(mark.along, reported.x);
      blend(mark.across, reported.y);
      empty_ = false;
    }
    crossed_at_ = time;
  }
}

std::optional<LapMemory::Recalled> LapMemory::recall(double s) const {
  if (empty_) return std::nullopt;
  const double whole = std::floor(s / spacing_), u = s / spacing_ - whole;
  std::array<Mark, 4> near;
  for (std::size_t k = 0, i = index(static_cast<std::ptrdiff_t>(whole) - 1); k < 4; ++k, ++i) {
    near[k] = marks_[i < marks_.size() ? i : i - marks_.size()];
    if (near[k].laps == 0) return std::nullopt;
  }
  const double seconds = near[1].seconds + near[2].seconds + near[3].seconds;
  const auto smoothed = [&](float Mark::*field) {
    const double before = near[0].*field + 4 * near[1].*field + near[2].*field,
                 after = near[1].*field + 4 * near[2].*field + near[3].*field;
    return (before + u * (after - before)) / 6;
  };
  return Recalled{3 * spacing_ / std::max(seconds, 1e-6),
                  smoothed(&Mark::offset),
                  {smoothed(&Mark::along), smoothed(&Mark::across)}};
}

}  // namespace vecgame::detail::planning
