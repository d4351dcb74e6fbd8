#pragma once

#include <vector>

#include "planner/line/envelope.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {

/// A point of a line that is being worked on.
struct Knot {
  Point at;
  double speed = 0;
  double cap = 0;                 ///< The most that the user wants driven here.
  Point anchor;                   ///< Where the user's line is,
  double hold = 0;                ///< and how firmly this one keeps to it, up to 1.
  double slip = 0, steering = 0;  ///< Of the body and the front wheels, on a line for tyres.
};

/// A line of knots, closed or open. An open one runs straight on past its ends.
struct Loop {
  std::ptrdiff_t size() const { return std::ssize(knots); }
  std::ptrdiff_t pieces() const { return size() - (closed ? 0 : 1); }
  std::ptrdiff_t index(std::ptrdiff_t i) const {
    if (i >= 0 && i < size()) return i;
    return closed ? (i % size() + size()) % size() : std::clamp<std::ptrdiff_t>(i, 0, size() - 1);
  }
  const Knot& operator[](std::ptrdiff_t i) const { return knots[index(i)]; }

  Point at(std::ptrdiff_t i) const;
  Point along(std::ptrdiff_t i) const;
  double piece(std::ptrdiff_t i) const { return distance(at(i), at(i + 1)); }
  double curvature(std::ptrdiff_t i) const;
  double length() const;

  /// The same line with knots about `step` apart, on a smooth curve through these.
  Loop resampled(double step) const;

  /// Gives each knot the highest speed from which the car can drive all the rest. On an open line
  /// it ends at rest, if `stops`.
  void find_speeds(const Envelope& envelope, bool stops);

  std::vector<Knot> knots;
  bool closed = true;
};

}  // namespace vecgame::detail::planning
