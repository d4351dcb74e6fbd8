#pragma once

#include <limits>
#include <span>

#include "vecgame/world/car.hpp"

namespace vecgame {

/// Another car, as a tracker gives it.
struct Opponent {
  int id = 0;  ///< The same from call to call, so that the planner can learn how this car drives.
  double x = 0;
  double y = 0;
  double heading = 0;  ///< The body's.
  double speed = 0;
  double slip = 0;  ///< From the heading to the direction of travel.
  double acceleration = 0;
  double position_error = 0;  ///< One standard deviation, in the worst direction.
  double velocity_error = 0;  ///< The same, across the direction of travel.
};

/// All that the planner is told at one moment.
struct Scene {
  double time = 0;  ///< Seconds, on any clock that does not run backwards.
  CarState own;
  std::span<const Opponent> opponents;
  double speed_limit = std::numeric_limits<double>::infinity();  ///< At 0 the car stops.
};

}  // namespace vecgame
