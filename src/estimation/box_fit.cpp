#include "estimation/box_fit.hpp"

#include <algorithm>
#include <array>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMostPointsFitted = 16;
/// The turns from the road's direction that are tried: this many to each side, this far apart.
constexpr int kTurnsTried = 10;
constexpr double kTurnStep = std::numbers::pi / (2 * kTurnsTried + 1);
/// Car widths of misfit for each step that a box is turned from the road.
constexpr double kTurnPrior = 0.015;

/// The points' extent along one axis, on which the sensor is at 0.
struct Shadow {
  double least = INFINITY, most = -INFINITY;

  void cover(double value) { least = std::min(least, value), most = std::max(most, value); }
  /// From the face that the sensor sees, if it sees one across this axis.
  double from_face(double value) const {
    return least > 0 ? value - least : most < 0 ? most - value : INFINITY;
  }
  double excess(double size) const { return std::max(most - least - size, 0.0); }
  double shortfall(double size) const { return std::max(size - (most - least), 0.0); }
  /// `hidden` is the side, 1 or -1, on which the car may go on unseen, or 0.
  double centre(double size, int hidden) const {
    if (most - least >= size) return (least + most) / 2;
    if (hidden == 0 && least <= 0 && most >= 0) return (least + most) / 2;
    return (hidden != 0 ? hidden > 0 : least > 0) ? least + size / 2 : most - size / 2;
  }
};

double squared(double value) { return value * value; }

}  // namespace

Point centre_behind(std::span<const Point> points, CutShort cut, Point ahead, const Car& car) {
  const std::size_t count = std::min(points.size(), kMostPointsFitted);
  std::array<Point, kMostPointsFitted> few;
  for (std::size_t k = 0; k < count; ++k)
    few[k] = points[k * (points.size() - 1) / std::max<std::size_t>(count - 1, 1)];
  double least_misfit = INFINITY;
  Point centre = points.front();
  const Point span = between(points.front(), points.back());
  const Point view = moved({}, few[count / 2], 1 / std::max(norm(few[count / 2]), 1e-9));
  const double towards_hidden = (cut.last ? 1 : 0) - (cut.first ? 1 : 0);
  const auto hidden = [&](double part) {
    const double towards = towards_hidden * part;
    return std::abs(towards) < norm(span) / 2 ? 0 : towards > 0 ? 1 : -1;
  };
  Point axis = {ahead.y, -ahead.x};
  for (int turn = -kTurnsTried; turn <= kTurnsTried; ++turn) {
    axis = rotated(axis, turn == -kTurnsTried ? kTurnStep / 2 : kTurnStep);
    Shadow along, across;
    for (const Point point : std::span(few).first(count))
      along.cover(dot(axis, point)), across.cover(cross(axis, point));
    double misfit = squared(along.excess(car.length)) + squared(across.excess(car.width)) +
                    squared(kTurnPrior * turn * car.width);
    // A face that is seen whole, and squarely, is as long as it looks.
    if (!cut.first && !cut.last) {
      misfit += squared(0.3 * squared(cross(axis, view)) * along.shortfall(car.length)) +
                squared(0.3 * squared(dot(axis, view)) * across.shortfall(car.width));
    }
    for (const Point point : std::span(few).first(count)) {
      misfit += squared(std::min(along.from_face(dot(axis, point)),
                                 across.from_face(cross(axis, point)))) /
                static_cast<double>(count);
    }
    if (misfit >= least_misfit) continue;
    least_misfit = misfit;
    centre = moved(moved({}, axis, along.centre(car.length, hidden(dot(axis, span)))),
                   {-axis.y, axis.x}, across.centre(car.width, hidden(cross(axis, span))));
  }
  return centre;
}

}  // namespace vecgame::detail
