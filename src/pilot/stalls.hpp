#pragma once

#include <algorithm>
#include <utility>

#include "world/axles.hpp"

namespace vecgame::detail {

/// Remembers the longest time for which no command was asked for while the car raced. The car then
/// goes on with its last one. At half the pace, a stall does the harm of one that is half as long.
class Stalls {
 public:
  /// A gap of more than `timeout` is a pause, and counts as that long.
  Stalls(const Car& car, double lap_time, double timeout)
      : harmless_(kHarmless * time_scale(car)),
        lap_time_(std::min(lap_time, kLongestMemory / 4 * time_scale(car))),
        longest_memory_(kLongestMemory * time_scale(car)),
        timeout_(timeout) {}

  void reset() {
    longest_ = 0;
    last_at_ = -INFINITY;
  }

  void note(double now, double gap) {
    if (now > until_) longest_ = 0;
    if (gap < std::max(longest_ / 2, harmless_ / 2)) return;
    longest_ = std::max(longest_, std::min(gap, timeout_));
    // One stall is forgotten within a lap, and stalls that come again are expected again.
    const double since = now - std::exchange(last_at_, now);
    until_ = now + (since < longest_memory_ ? std::max(lap_time_, 2 * since) : lap_time_);
  }

  double longest() const { return longest_; }
  double pace() const { return harmless_ / std::max(longest_, harmless_); }

 private:
  // In time scales.
  static constexpr double kHarmless = 0.55, kLongestMemory = 200;

  double harmless_, lap_time_, longest_memory_, timeout_;
  double longest_ = 0, last_at_ = -INFINITY, until_ = 0;
};

}  // namespace vecgame::detail
