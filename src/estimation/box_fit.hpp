#pragma once

#include "vecgame/estimation/detector.hpp"

namespace vecgame::detail {

/// Radians by which a car may be turned from the road.
inline constexpr double kAskew = 0.6;

/// The rules of racing ask a car to show only a small box, this many of its lengths behind its
/// centre.
inline constexpr double kMarkerLever = 0.4;

struct FittedCar {
  /// Its faces from end to end; some of them; too little to be sure of its place; or a small box.
  enum Shows { kWhole, kPart, kGlimpse, kMarker };

  Point centre;
  double heading = 0;
  Shows shows = kWhole;
};

/// The whole car behind an outline. It is expected to point `ahead`, give or take `doubt` radians.
FittedCar car_behind(const Outline& outline, Point ahead, double doubt, const Car& car);

}  // namespace vecgame::detail
