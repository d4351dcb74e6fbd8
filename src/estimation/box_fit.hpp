#pragma once

#include <span>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// Whether something nearer, or the end of the scan, cuts an outline short.
struct CutShort {
  bool first = false, last = false;
};

/// The centre of a car that shows these points to a sensor at the origin. `ahead` is the way that
/// it most likely faces.
Point centre_behind(std::span<const Point> points, CutShort cut, Point ahead, const Car& car);

}  // namespace vecgame::detail
