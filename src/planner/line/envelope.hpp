#pragma once

#include "vecgame/planner/settings.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail::planning {

/// Car widths by which plans aim wide of a limit, since the optimiser's limits give a little.
inline constexpr double kGive = 0.1;
/// The share of the allowance that plans keep clear, however small the measured error is.
inline constexpr double kAllowanceKept = 0.33;

/// A tyre gives no warning between this share of its grip and a slide.
inline constexpr double kMostAxleShare = 0.97;

/// The `grip_share` of a pilot's race line, which it works up to. One under the usual is a cap.
inline double pilots_grip_share(double asked) {
  return asked < PlannerSettings().grip_share ? asked : std::max(asked, kMostAxleShare);
}

/// A car's limits, and the room that it takes.
struct Envelope : CarLimits {
  Envelope(const Car& whole, const PlannerSettings& settings)
      : CarLimits(whole, settings.chassis, settings.grip_share),
        disc_arm(std::max(car.length / 2 - 0.2 * car.width, 0.0)),
        disc_radius(std::hypot(car.length / 2 - disc_arm, car.width / 2)),
        stray(settings.chassis ? kAllowanceKept * settings.allowance * car.width : 0),
        wall_aim((settings.margin + kGive) * car.width + stray),
        axle_share(std::min(settings.grip_share, kMostAxleShare)) {}

  /// The body is covered by three discs: one at its centre, and one this far ahead and behind.
  double disc_arm, disc_radius;
  double stray;       ///< How far the car is taken to be from its plan, until more is measured.
  double wall_aim;    ///< The gap that the race line keeps to a wall.
  double axle_share;  ///< Of each axle's friction circle, that the race line uses.
};

}  // namespace vecgame::detail::planning
