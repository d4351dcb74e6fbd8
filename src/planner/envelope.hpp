#pragma once

#include "vecgame/planner/settings.hpp"
#include "world/axles.hpp"

namespace vecgame::detail::planning {

/// The share of the lock that plans on tyres ask for.
inline constexpr double kUsableLock = 0.93;

/// What a plan may ask of a car, and the room that the car takes. The race line and the candidates
/// are both held to it.
struct Envelope {
  Envelope(const Car& whole, const PlannerSettings& settings);

  /// From the body's heading to its course, for a unit of curvature. At speed the tyres' own slip
  /// reverses it.
  template <class Number>
  Number slip_arm(const Number& speed) const {
    return car.rear_axle - drift * speed * speed;
  }

  /// The seconds that the curvature takes to change by one.
  template <class Number>
  Number turn_time(const Number& speed) const {
    return 1 / lock_rate + speed * speed / jerk;
  }

  /// The most acceleration or braking that a bend leaves of `of`, a grip.
  double spare(double sideways, double of) const;

  /// Slow enough to steer round a car that stands close ahead.
  double creep() const { return 0.45 * car.length / time_scale(car); }

  Car car;          ///< With the grip that the tyres have.
  double grip = 0;  ///< The share of that to plan with.
  /// The pedals take load off one axle, which then limits the car. For shares x of the grip along
  /// the car and y across it, y^2 + shift |x| + (1 - shift) x^2 is at most 1.
  double shift = 0;
  double drive = 0, brake = 0;
  double lock = 0;              ///< The most curvature, at rest.
  double understeer = 0;        ///< At a speed v, the lock holds 1 / (1 + understeer v^2) of that.
  double power_understeer = 0;  ///< What a unit of forward acceleration adds to `understeer`.
  double lock_rate = 0;         ///< How fast the steering changes the curvature.
  double jerk = 0;              ///< How fast the sideways acceleration may change.
  double drift = 0;             ///< The rear tyres' slip angle for a unit of that acceleration.

  /// The body is covered by three discs: one at its centre, and one this far ahead and behind.
  double disc_arm = 0, disc_radius = 0;
  double wall_aim = 0;  ///< The gap that plans keep to a wall.
  double stray = 0;     ///< How much of that the car is expected to lose, at speed.
};

}  // namespace vecgame::detail::planning
