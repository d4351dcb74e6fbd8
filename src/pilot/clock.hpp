#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace vecgame::detail {

/// The pilot's own time, which runs on evenly when the caller's clock is stepped back a little, as
/// NTP does. It also learns how long each command is held.
class Clock {
 public:
  enum Tick { kOn, kRepeat, kRestart };

  Clock(double period, double timeout)
      : period_(period), timeout_(timeout), interval_(period / 5) {}

  Tick tick(double callers) {
    const double gain = now_ ? callers + offset_ - *now_ : 0;
    if (gain < -timeout_) return kRestart;
    if (now_ && gain <= 0 && gain > -2 * interval_) return kRepeat;
    if (gain < 0) {
      old_offset_ = offset_;
      offset_ += interval_ - gain;
      stepped_at_ = *now_;
    } else if (now_) {
      intervals_ = std::min(intervals_ + 1, 8);
      interval_ += (std::min(gain, 4 * period_) - interval_) / intervals_;
    }
    elapsed_ = now_ ? callers + offset_ - *now_ : 0;
    now_ = callers + offset_;
    return kOn;
  }

  /// A reading that was on its way during a step still has the old clock's stamp.
  double own(double stamp) const {
    const bool old =
        stepped_at_ && *now_ < *stepped_at_ + timeout_ && stamp + offset_ > *now_ + 2 * interval_;
    return stamp + (old ? old_offset_ : offset_);
  }

  const std::optional<double>& now() const { return now_; }
  double elapsed() const { return elapsed_; }
  double interval() const { return interval_; }

 private:
  double period_, timeout_, interval_;
  double offset_ = 0, old_offset_ = 0, elapsed_ = 0;
  int intervals_ = 0;
  std::optional<double> now_, stepped_at_;
};

}  // namespace vecgame::detail
