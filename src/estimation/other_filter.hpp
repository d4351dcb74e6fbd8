#pragma once

#include "estimation/gaussian.hpp"
#include "vecgame/estimation/tracker.hpp"

namespace vecgame::detail {

struct OtherModel {
  Car car;
  SensorNoise noise;
};

/// A Kalman filter for one other car. It is in x and y, not in speed and course, so that it also
/// holds for a car that stands still or whose direction is not yet known.
class OtherFilter {
 public:
  OtherFilter(const OtherModel& model, double time, const Detection& first);

  double time() const { return time_; }

  /// A time before its own only moves the car back, to tell whether a late detection is of it.
  void advance_to(const OtherModel& model, double time);
  void take(const OtherModel& model, const Detection& seen);

  /// The squared distance to a detection, in deviations.
  double misfit(const OtherModel& model, const Detection& seen) const;

  Opponent opponent() const;

 private:
  /// Tyres slip, so in a bend a body points inside its path: by `kDrift` for a unit of
  /// acceleration.
  enum Entry : std::size_t { kX, kY, kVx, kVy, kAx, kAy, kDrift, kEntries };

  Point velocity() const { return {belief_.mean[kVx], belief_.mean[kVy]}; }
  Point acceleration() const { return {belief_.mean[kAx], belief_.mean[kAy]}; }
  double deviation(Entry first) const;
  bool moving() const;
  void doubt_pedals(const Car& car, double time_scales);
  void take_heading(const OtherModel& model, double heading);

  Gaussian<kEntries> belief_;
  double time_;
  double abruptness_;
  std::optional<double> heading_;
  bool heading_seen_ = false;
};

}  // namespace vecgame::detail
