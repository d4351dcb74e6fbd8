#pragma once

#include <cmath>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// A view of positions at consecutive steps.
struct Path {
  const double* x = nullptr;
  const double* y = nullptr;
  int size = 0;

  Point operator[](int step) const { return {x[step], y[step]}; }
  Point front() const { return (*this)[0]; }
  Point back() const { return (*this)[size - 1]; }
  Path part(int first, int count) const { return {x + first, y + first, count}; }
};

/// Axes fixed to a car: x ahead and y to its left.
struct CarFrame {
  Point origin;
  double cos = 1;
  double sin = 0;

  static CarFrame of(const CarState& state) {
    return {{state.x, state.y}, std::cos(state.heading), std::sin(state.heading)};
  }

  Point to_world(Point local) const {
    return {origin.x + (cos * local.x - sin * local.y), origin.y + (sin * local.x + cos * local.y)};
  }

  Point to_local(Point world) const {
    const Point apart = {world.x - origin.x, world.y - origin.y};
    return {cos * apart.x + sin * apart.y, cos * apart.y - sin * apart.x};
  }

  /// Another car's frame, as seen from this one.
  CarFrame to_local(const CarFrame& frame) const {
    return {to_local(frame.origin), cos * frame.cos + sin * frame.sin,
            cos * frame.sin - sin * frame.cos};
  }
};

inline double squared_gap(Point a, Point b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// Whether the segments ab and cd cross.
inline bool chords_cross(Point a, Point b, Point c, Point d) {
  const auto turns_left = [](Point p, Point q, Point r) {
    return (q.x - p.x) * (r.y - p.y) > (q.y - p.y) * (r.x - p.x);
  };
  return turns_left(a, c, d) != turns_left(b, c, d) && turns_left(a, b, c) != turns_left(a, b, d);
}

}  // namespace vecgame::detail
