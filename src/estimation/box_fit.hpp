#pragma once

#include <span>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// The centre of a car that shows these points to a sensor at the origin. `ahead` is the way that
/// it most likely faces.
Point centre_behind(std::span<const Point> points, Point ahead, const Car& car);

}  // namespace vecgame::detail
