#pragma once

#include "world/car_limits.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {

/// The share of the usual grip to plan with: a lower confidence bound on what the tyres bear. They
/// must be neither close to letting go, nor so soft that the car would drift at an angle that it
/// has no room for. Bends narrow the doubt, and so raise the share.
inline double trusted_grip(const CarLimits& limits, const Handling& handling,
                           double softening_error) {
  // The slip angle may be this many times the usual, and the share this many times the
  // tyres' peak over their told grip.
  constexpr double kMostSlip = 1.9, kOfPeak = 1.08;
  constexpr double kDeviations = 2.5, kLeast = 0.3;
  const double usual = limits.grip / limits.car.grip;
  const TyreCurve worst{std::max(handling.softening + kDeviations * softening_error, 0.1)};
  const double stiffness = std::min(handling.front_stiffness, handling.rear_stiffness);
  return std::clamp(std::min(worst.share(kMostSlip * usual * stiffness) / usual,
                             kOfPeak / std::sqrt(worst.softening)),
                    kLeast, 1.0);
}

}  // namespace vecgame::detail
