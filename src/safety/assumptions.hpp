#pragma once

#include "vecgame/safety/assumptions.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail::safety {

/// The share of the tyres' grip that the hardest stop takes.
inline constexpr double kStoppingGrip = 0.92;

/// Fills in each figure that is 0.
inline Assumptions completed(Assumptions given, const CarLimits& own,
                             const std::optional<Chassis>& chassis, const Car& other,
                             double period) {
  const auto fill = [](double& figure, double usual) { figure = figure > 0 ? figure : usual; };
  const double brakes = chassis ? most_braking(*chassis, own.car.grip) : own.car.grip;
  // Plans are made when a command is asked for, which is seldom exactly on time.
  fill(given.reaction, 1.2 * period);
  // Braking takes load off the rear tyres, and with more than this they cannot hold the car
  // straight.
  const double steady = (chassis ? 0.84 : kStoppingGrip) * own.car.grip;
  fill(given.own_braking, std::max(own.brake, std::min(steady, 0.95 * brakes)));
  // Its brakes are taken to be as good, for its tyres, as the own car's are.
  fill(given.other_braking, other.grip * std::min(0.9, brakes / own.car.grip));
  fill(given.other_drift, 0.15 * other.width / time_scale(other));
  return given;
}

/// What the hardest stop brakes with in a bend, on a floor that has this share of the usual grip.
inline double hardest_braking(const CarLimits& own, const Assumptions& assumed, double sideways,
                              double grip_scale) {
  const double grip = grip_scale * std::max(kStoppingGrip * own.car.grip, own.grip);
  return std::min(std::max(own.spare(sideways, grip), kLeastBraking * grip), assumed.own_braking);
}

}  // namespace vecgame::detail::safety
