#pragma once

#include <cmath>

#include "estimation/gaussian.hpp"
#include "vecgame/estimation/detector.hpp"

namespace vecgame::detail {

struct OtherModel {
  Car car;
  SensorNoise noise;
};

/// A Kalman filter for one other car. It is in x and y, not in speed and course, so that it also
/// holds for a car that stands still or whose direction is not yet known.
class OtherFilter {
 public:
  struct Guess {
    Point at;
    double error = 0;
    Point along;  ///< The way that it is taken to go, at this speed.
    double speed = 0, speed_error = 0, sideways_error = 0;
    std::optional<double> heading;
  };

  OtherFilter(const OtherModel& model, double time, const Guess& first);

  double time() const { return time_; }

  /// A time before its own only moves the car back, to tell whether a late detection is of it.
  void advance_to(const OtherModel& model, double time);
  void shift(Point by) { belief_.mean[kX] += by.x, belief_.mean[kY] += by.y; }
  /// For a car that has stood all that time.
  void stand_until(double time);
  void take(const OtherModel& model, const Detection& seen, double error);

  /// Whether noise alone cannot explain its speed.
  bool moving() const;
  Opponent opponent() const;

 private:
  /// Tyres slip, so in a bend a body points inside its path: by `kDrift` for a unit of
  /// acceleration.
  enum Entry : std::size_t { kX, kY, kVx, kVy, kAx, kAy, kDrift, kEntries };

  Point velocity() const { return {belief_.mean[kVx], belief_.mean[kVy]}; }
  Point acceleration() const { return {belief_.mean[kAx], belief_.mean[kAy]}; }
  double deviation(Entry first) const;
  void take_heading(const OtherModel& model, double heading);

  Gaussian<kEntries> belief_;
  double time_;
  std::optional<double> heading_;
  double heading_seen_at_ = -INFINITY;
};

}  // namespace vecgame::detail
