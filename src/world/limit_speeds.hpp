#pragma once

#include <span>
#include <vector>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// A point of a path: its curvature, and the distance on to the next.
struct PathStep {
  double curvature = 0;
  double distance = 0;
};

/// The square of the highest speed at each point of a path that the car can follow all the way.
std::vector<double> squared_limit_speeds(std::span<const PathStep> path, bool closed,
                                         const Car& car);

}  // namespace vecgame::detail
