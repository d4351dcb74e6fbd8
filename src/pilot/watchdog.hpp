#pragma once

#include <array>
#include <cmath>

#include "estimation/own_filter.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame::detail {

/// Says whether the readings are fit to race on, and if not then why.
class Watchdog {
 public:
  enum Source { kPose, kMotion, kOthers };

  Watchdog(double timeout, bool localises) : timeout_(timeout), localises_(localises) {}

  void reset() { *this = Watchdog(timeout_, localises_); }

  /// A bad reading counts until the same source gives a good one.
  void note(Source source, double time, bool usable) {
    invalid_[source] = !usable;
    if (source == kOthers && usable) newest_list_ = std::max(newest_list_.value_or(time), time);
  }

  /// Returns whether the scan can be used. Lists count as stale until one can, if none has yet.
  bool note_scan(const ScanFit& fit) {
    scan_ = fit.verdict;
    const bool usable = scan_ == ScanVerdict::kFits || scan_ == ScanVerdict::kUnchecked;
    if (!usable && !list_time_) list_time_ = -INFINITY;
    return usable;
  }

  PilotStatus verdict(double now, const Trust& trust) {
    if (newest_list_) {
      // A list from the far future is on another clock, and must not keep the rest fresh.
      if (*newest_list_ <= now + timeout_)
        list_time_ = std::max(*newest_list_, list_time_.value_or(*newest_list_));
      if (!list_time_) list_time_ = now - 2 * timeout_;
      newest_list_.reset();
    }
    const auto fresh = [&](std::optional<double> time) { return time && now - *time <= timeout_; };
    const bool fitted = fresh(trust.fit_time);
    if (invalid_[kOthers] || (!fitted && (invalid_[kPose] || invalid_[kMotion])))
      return PilotStatus::kInvalidInput;
    if (!trust.pose_time) return PilotStatus::kNoPose;
    if (list_time_ && !fresh(list_time_) && scan_ == ScanVerdict::kMirrored)
      return PilotStatus::kScanMirrored;
    if (localises_ && !fitted)
      return scan_ == ScanVerdict::kBlind || (scan_ == ScanVerdict::kFits && !fresh(list_time_))
                 ? PilotStatus::kStaleDetections
                 : PilotStatus::kLost;
    if (!fitted && trust.frozen) return PilotStatus::kFrozenPose;
    if (!fitted && trust.doubted_poses > 0) return PilotStatus::kInvalidInput;
    if (!fitted && !fresh(trust.pose_time)) return PilotStatus::kStalePose;
    if (!list_time_ || fresh(list_time_)) return PilotStatus::kOk;
    return scan_ == ScanVerdict::kMismatch ? PilotStatus::kScanMismatch
                                           : PilotStatus::kStaleDetections;
  }

 private:
  double timeout_;
  bool localises_;
  std::array<bool, 3> invalid_{};
  std::optional<double> newest_list_;  ///< Since the last verdict.
  std::optional<double> list_time_;
  ScanVerdict scan_ = ScanVerdict::kBlind;
};

}  // namespace vecgame::detail
