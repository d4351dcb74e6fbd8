#include "io/tracks/earth.hpp"

#include <array>
#include <cmath>

namespace vecgame::detail {

Point flattened(Point place, Point origin) {
  constexpr double kEquatorRadius = 6378137;
  constexpr double kEccentricitySquared = 6.69437999014e-3;
  // From the earth's centre: towards the origin's meridian, to its east, and along the axis.
  const auto from_centre = [&](Point point) {
    const double sine = std::sin(point.y);
    const double normal = kEquatorRadius / std::sqrt(1 - kEccentricitySquared * sine * sine);
    const double from_axis = normal * std::cos(point.y);
    return std::array{from_axis * std::cos(point.x - origin.x),
                      from_axis * std::sin(point.x - origin.x),
                      normal * (1 - kEccentricitySquared) * sine};
  };
  const auto base = from_centre(origin), at = from_centre(place);
  return {at[1], (at[2] - base[2]) * std::cos(origin.y) - (at[0] - base[0]) * std::sin(origin.y)};
}

}  // namespace vecgame::detail
