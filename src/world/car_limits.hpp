#pragma once

#include <optional>

#include "world/axles.hpp"

namespace vecgame::detail {

/// The share of the lock that plans on tyres ask for.
inline constexpr double kUsableLock = 0.93;
/// Manoeuvres off the race line take about this share of the grip that the line does.
inline constexpr double kManoeuvreGrip = 0.88;
/// The share of the grip that the brakes keep, however tight the bend.
inline constexpr double kLeastBraking = 0.25;

/// The grip that a bend leaves for the pedals. The pedals take load off one axle, which then limits
/// the car: shares x of the grip along it and y across it keep x^2 + (y / (1 - shift |x|))^2 to 1.
template <class Number>
Number pedal_share(Number across, Number shift) {
  const Number y = std::min<Number>(std::abs(across), 1), tiny = Number(1e-9);
  Number x = std::min(std::sqrt(1 - y * y), (1 - y) / (shift + tiny));
  for (int newton = 0; newton < 2; ++newton) {
    const Number load = 1 - shift * x, rest = 1 - x * x;
    x += (rest * load * load - y * y) / (2 * load * (x * load + shift * rest) + tiny);
  }
  return std::max<Number>(x, 0);
}

/// What may be asked of a car at each speed. With a chassis, it is worked out from the single-track
/// model. The race line, the candidates and the guard's stops are all held to it.
struct CarLimits {
  CarLimits(const Car& whole, const std::optional<Chassis>& chassis, double grip_share);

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
  double spare(double sideways, double of) const {
    return of * pedal_share(sideways / of, shift * of / grip);
  }

  /// Slow enough to steer round a car that stands close ahead.
  double creep() const { return 0.45 * car.length / time_scale(car); }

  Car car;           ///< With the grip that the tyres have.
  double grip = 0;   ///< The share of that to plan with.
  double shift = 0;  ///< The share of an axle's load that pedalling with all of that takes off it.
  double drive = 0, brake = 0;
  double lock = 0;              ///< The most curvature, at rest.
  double understeer = 0;        ///< At a speed v, the lock holds 1 / (1 + understeer v^2) of that.
  double power_understeer = 0;  ///< What a unit of forward acceleration adds to `understeer`.
  double lock_rate = 0;         ///< How fast the steering changes the curvature.
  double jerk = 0;              ///< How fast the sideways acceleration may change.
  double drift = 0;             ///< The rear tyres' slip angle for a unit of that acceleration.
};

}  // namespace vecgame::detail
