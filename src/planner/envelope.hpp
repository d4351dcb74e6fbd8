#pragma once

#include "vecgame/planner/settings.hpp"
#include "world/axles.hpp"

namespace vecgame::detail::planning {

/// What a plan may ask of a car. Without a chassis that is the whole friction circle. With one it
/// is an ellipse, which the car can follow although its tyres lag and its load moves.
struct Envelope {
  Envelope(const Car& whole, const PlannerSettings& settings);

  /// From the body's heading to its course, in a steady bend whose curvature times the rear axle
  /// is `slip`. At speed the tyres' own slip reverses it.
  double body_slip(double slip, double speed) const {
    const double sine = slip * (1 - drift * speed * speed / car.rear_axle);
    return sine * (1 + sine * sine / 6);
  }

  double braking() const { return pedal_share * grip; }

  /// Slow enough to steer round a car that stands close ahead.
  double creep() const { return 0.45 * car.length / time_scale(car); }

  Car car;
  bool on_tyres = false;
  double grip = 0;         ///< The most sideways acceleration of a candidate.
  double lane_grip = 0;    ///< That of a lane's speeds. The rest is for reaching the lane.
  double pedal_share = 1;  ///< The ellipse's length over its width.
  double jerk = 1e100;     ///< How fast the sideways acceleration may change.
  double drift = 0;        ///< The rear tyres' slip angle for a unit of that acceleration.
  /// At a speed v, the steering holds 1 / (1 + understeer v^2) of the curvature that it does at
  /// rest.
  double understeer = 0;
  double heading_gain = 0;
};

}  // namespace vecgame::detail::planning
