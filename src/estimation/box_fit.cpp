#include "estimation/box_fit.hpp"

#include <algorithm>
#include <array>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostPointsFitted = 16;
/// The turns from the road's direction that are tried: this many to each side, this far apart.
constexpr int kTurnsTried = 5;
constexpr double kTurnStep = 0.15;

/// The points' extent along one axis, on which the sensor is at 0.
struct Shadow {
  double least = INFINITY, most = -INFINITY;

  void cover(double value) { least = std::min(least, value), most = std::max(most, value); }
  /// From the face that the sensor sees, if it sees one across this axis.
  double from_face(double value) const {
    return least > 0 ? value - least : most < 0 ? most - value : INFINITY;
  }
  double excess(double size) const { return std::max(most - least - size, 0.0); }
  double centre(double size) const {
    if (most - least >= size || (least <= 0 && most >= 0)) return (least + most) / 2;
    return least > 0 ? least + size / 2 : most - size / 2;
  }
};

double squared(double value) { return value * value; }

}  // namespace

Point centre_behind(std::span<const Point> points, Point ahead, const Car& car) {
  const std::size_t count = std::min(points.size(), kMostPointsFitted);
  std::array<Point, kMostPointsFitted> few;
  for (std::size_t k = 0; k < count; ++k)
    few[k] = points[k * (points.size() - 1) / std::max<std::size_t>(count - 1, 1)];
  double least_misfit = INFINITY;
  Point centre = points.front();
  for (int turn = -kTurnsTried; turn <= kTurnsTried; ++turn) {
    const Point axis = rotated(ahead, turn * kTurnStep);
    Shadow along, across;
    for (const Point point : std::span(few).first(count))
      along.cover(dot(axis, point)), across.cover(cross(axis, point));
    double misfit = squared(along.excess(car.length)) + squared(across.excess(car.width)) +
                    squared(0.01 * turn * car.width);
    for (const Point point : std::span(few).first(count)) {
      misfit += squared(std::min(along.from_face(dot(axis, point)),
                                 across.from_face(cross(axis, point)))) /
                static_cast<double>(count);
    }
    if (misfit >= least_misfit) continue;
    least_misfit = misfit;
    centre = moved(moved({}, axis, along.centre(car.length)), {-axis.y, axis.x},
                   across.centre(car.width));
  }
  return centre;
}

}  // namespace vecgame::detail
