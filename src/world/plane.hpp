#pragma once

#include <cmath>
#include <numbers>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// Anything with an x and a y, as a point.
template <class Located>
Point position(const Located& thing) {
  return {thing.x, thing.y};
}

inline Point between(Point from, Point to) { return {to.x - from.x, to.y - from.y}; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double norm(Point a) { return std::sqrt(dot(a, a)); }
inline double distance(Point a, Point b) { return norm(between(a, b)); }
inline Point unit(double angle) { return {std::cos(angle), std::sin(angle)}; }

inline Point moved(Point from, Point direction, double by) {
  return {from.x + by * direction.x, from.y + by * direction.y};
}

/// A vector turned left by the angle of `facing`, which is of unit length.
inline Point turned_by(Point from, Point facing) {
  return {from.x * facing.x - from.y * facing.y, from.y * facing.x + from.x * facing.y};
}

/// A vector turned left by an angle of under a radian, to within a thousandth.
inline Point rotated(Point from, double angle) {
  const double squared = angle * angle;
  const double cosine = 1 - squared / 2 * (1 - squared / 12);
  const double sine = angle * (1 - squared / 6 * (1 - squared / 20));
  return turned_by(from, {cosine, sine});
}

/// The turn from one direction to another, left positive.
inline double turn_between(Point a, Point b) { return std::atan2(cross(a, b), dot(a, b)); }

/// The same angle, from -pi to pi.
inline double wrapped_angle(double angle) { return std::remainder(angle, 2 * std::numbers::pi); }

}  // namespace vecgame::detail
