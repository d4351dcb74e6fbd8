#pragma once

#include "world/single_track.hpp"

namespace vecgame::detail {

/// The share of the usual grip to plan with: a lower confidence bound on what the tyres bear. They
/// must be neither close to letting go, nor so soft that the car would drift at an angle that it
/// has no room for. Bends narrow the doubt, and so raise the share. `headroom` is the
/// chassis's friction over the car's grip: a car that is told to use less is that much further from
/// its tyres' limit, and takes no bend that could show more.
inline double trusted_grip(const Handling& handling, double softening_error, double headroom) {
  // The place on the tyres' curve that the race line reaches, and how much further the car may go.
  constexpr double kUsual = 1.6, kMostSlip = 1.25;
  // The grip that the line leaves unused covers the second figure of the doubt.
  constexpr double kDeviations = 3, kCovered = 0.165, kLeast = 0.3;
  const double softest = handling.softening + std::max(handling.rear_softening, 0.0);
  const TyreCurve worst{std::max(softest + kDeviations * softening_error - kCovered, 0.1)};
  const double stiffness = std::min(handling.front_stiffness, handling.rear_stiffness);
  const double by_slip =
      worst.share(kMostSlip * kUsual * stiffness) / TyreCurve{kRealSoftening}.share(kUsual);
  return std::clamp(headroom * std::min(by_slip, peak_share(worst.softening)), kLeast, 1.0);
}

}  // namespace vecgame::detail
