#include "estimation/box_fit.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// Turns from the expected heading are tried this far apart, and then more finely.
constexpr double kTurnStep = 0.2;
/// Car widths of misfit for a turn as large as the doubt.
constexpr double kTurnPrior = 0.05;
/// An outline of fewer car widths than this is no face of a car, but a box that one carries.
constexpr double kLeastFace = 0.65;
constexpr std::size_t kLeastFacedEchoes = 16;

double squared(double value) { return value * value; }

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

/// The points as they lie in a box that is turned from the expected heading.
struct Trial {
  Trial(std::span<const Point> points, bool whole, Point ahead, double by, double doubt,
        const Car& car)
      : turn(by), axis(turned_by(ahead, unit(by))) {
    for (const Point point : points)
      along.cover(dot(axis, point)), across.cover(cross(axis, point));
    for (const Point point : points) {
      roughness += squared(
          std::min(along.from_face(dot(axis, point)), across.from_face(cross(axis, point))));
    }
    roughness /= static_cast<double>(points.size());
    misfit = roughness + squared(along.excess(car.length)) + squared(across.excess(car.width)) +
             squared(kTurnPrior * turn / doubt * car.width);
    // A face that is seen whole, and squarely, is as long as it looks.
    const Point view = points[points.size() / 2];
    const double weight = whole ? 0.3 / dot(view, view) : 0;
    misfit += squared(weight * squared(cross(axis, view)) * along.shortfall(car.length)) +
              squared(weight * squared(dot(axis, view)) * across.shortfall(car.width));
  }

  double turn;
  Point axis;
  Shadow along, across;
  double roughness = 0, misfit = 0;
};

}  // namespace

FittedCar car_behind(const Outline& outline, Point ahead, double doubt, const Car& car) {
  const std::span<const Point> points = outline.echoes;
  const Point span = between(points.front(), points.back());
  const bool whole = !outline.cut_first && !outline.cut_last,
             small = norm(span) < kLeastFace * car.width;
  const bool marker = whole && small;
  // A box that is near enough shows which way it faces, as a car does.
  const bool faced = !marker || points.size() >= kLeastFacedEchoes;
  Car shown = car;
  if (marker) shown.length = shown.width = norm(span);
  Trial best(points, whole && !marker, ahead, 0, doubt, shown);
  const auto attempt = [&](double turn) {
    const Trial trial(points, whole && !marker, ahead, turn, doubt, shown);
    if (faced && trial.misfit < best.misfit) best = trial;
  };
  for (int k = 1; k * kTurnStep < 2.5 * doubt; ++k) attempt(k * kTurnStep), attempt(-k * kTurnStep);
  for (const double share : {0.5, 0.25, 0.125}) {
    const double turn = best.turn;
    attempt(turn + share * kTurnStep), attempt(turn - share * kTurnStep);
  }
  if (marker) {
    // The echoes are of its near side.
    const Point face = moved(points.front(), span, 0.5);
    return {
        moved(moved(face, face, norm(span) / 3 / norm(face)), best.axis, kMarkerLever * car.length),
        std::atan2(best.axis.y, best.axis.x), FittedCar::kMarker};
  }
  const auto hidden = [&](double part) {
    const double towards = ((outline.cut_last ? 1 : 0) - (outline.cut_first ? 1 : 0)) * part;
    return std::abs(towards) < norm(span) / 2 ? 0 : towards > 0 ? 1 : -1;
  };
  const Point axis = best.axis;
  const bool flat = best.roughness < squared(car.width / 8);
  return {turned_by({best.along.centre(car.length, hidden(dot(axis, span))),
                     best.across.centre(car.width, hidden(cross(axis, span)))},
                    axis),
          std::atan2(axis.y, axis.x),
          small           ? FittedCar::kGlimpse
          : whole && flat ? FittedCar::kWhole
                          : FittedCar::kPart};
}

}  // namespace vecgame::detail
