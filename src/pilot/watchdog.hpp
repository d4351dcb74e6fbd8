#pragma once

#include <array>
#include <cmath>

#include "vecgame/pilot/pilot.hpp"

namespace vecgame::detail {

/// Says whether the readings are fit to race on.
class Watchdog {
 public:
  enum Source { kPose, kMotion, kOthers };

  explicit Watchdog(double timeout) : timeout_(timeout) {}

  void reset() { *this = Watchdog(timeout_); }

  /// A bad reading counts until the same source gives a good one.
  void note(Source source, double time, bool usable) {
    invalid_[source] = !usable;
    if (source == kOthers && usable) newest_list_ = std::max(newest_list_.value_or(time), time);
  }

  /// A list was due, but could not be made. Lists count as stale until one comes, if none has yet.
  void note_blind() {
    if (!list_time_) list_time_ = -INFINITY;
  }

  PilotStatus verdict(double now, const std::optional<OwnEstimate>& own) {
    if (newest_list_) {
      // A list from the far future is on another clock, and must not keep the rest fresh.
      if (*newest_list_ <= now + timeout_)
        list_time_ = std::max(*newest_list_, list_time_.value_or(*newest_list_));
      if (!list_time_) list_time_ = now - 2 * timeout_;
      newest_list_.reset();
    }
    if (invalid_[kPose] || invalid_[kMotion] || invalid_[kOthers])
      return PilotStatus::kInvalidInput;
    if (!own) return PilotStatus::kNoPose;
    if (own->pose_doubted) return PilotStatus::kInvalidInput;
    if (now - own->pose_time > timeout_) return PilotStatus::kStalePose;
    if (list_time_ && now - *list_time_ > timeout_) return PilotStatus::kStaleDetections;
    return PilotStatus::kOk;
  }

 private:
  double timeout_;
  std::array<bool, 3> invalid_{};
  std::optional<double> newest_list_;  ///< Since the last verdict.
  std::optional<double> list_time_;
};

}  // namespace vecgame::detail
