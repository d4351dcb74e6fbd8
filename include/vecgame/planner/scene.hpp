#pragma once

#include <limits>
#include <optional>
#include <span>

#include "vecgame/estimation/estimator.hpp"
#include "vecgame/world/car.hpp"
#include "vecgame/world/obstacle.hpp"
#include "vecgame/world/opponent.hpp"

namespace vecgame {

/// All that the planner is told at one moment.
struct Scene {
  double time = 0;  ///< Seconds, on any clock that does not run backwards.
  CarState own;
  std::span<const Opponent> opponents;
  std::span<const Obstacle> obstacles;
  double speed_limit = std::numeric_limits<double>::infinity();  ///< At 0 the car stops.
  double grip_scale = 1;      ///< Below 1, bends are taken with this share of the usual grip.
  double steering_scale = 1;  ///< Below 1, the wheels turn only this share of the usual lock.
  /// Metres of road ahead that are known to be clear. The car keeps able to stop within them.
  double clear_ahead = std::numeric_limits<double>::infinity();
  double pace = 1;  ///< Below 1, it drives at this share of the line's speeds.
  std::span<const Point>
      echoes;  ///< Where a lidar sees something on the road that may be standing.
  /// With a chassis: the car as it really moves. Stops are checked from here, and not from `own`.
  std::optional<OwnEstimate> estimate;
  /// Points of walls that stand nearer than the track has them.
  std::span<const Point> walls;
  /// What the brakes have been found to give at most, in m/s^2, if that is less than was told.
  double braking_limit = std::numeric_limits<double>::infinity();
  /// Seconds for which calls have lately failed to come, if that is more than `guard.reaction`.
  double stall = 0;
  /// A factor on `grip_scale` along the race line, for each of some equal parts of the lap, from
  /// the finish line on.
  std::span<const double> grips;
};

}  // namespace vecgame
