#pragma once

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// A longitude and a latitude, in radians on the WGS 84 ellipsoid, as metres east and north on the
/// plane that touches it at `origin`. Lengths 10 km away are wrong by about one part in a million.
Point flattened(Point place, Point origin);

}  // namespace vecgame::detail
