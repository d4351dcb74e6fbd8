#pragma once

#include <cmath>
#include <numbers>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

inline constexpr double kFullTurn = 2 * std::numbers::pi;

/// The polar angle in [0, 2π].
inline double polar_angle(Point point) {
  const double angle = std::atan2(point.y, point.x);
  return angle < 0 ? angle + kFullTurn : angle;
}

/// Follows a car's polar angle without wrapping it, by counting crossings of the finish line in
/// both directions. It must see the car at least every half lap.
struct Odometer {
  Point position;
  int laps = 0;
  int forward_laps = 0;  ///< As the authors count: to cross backwards takes none off.

  int laps_at(Point next) const {
    const bool was_short = position.y < 0;
    if (was_short == (next.y < 0)) return laps;
    const double turn = position.x * next.y - position.y * next.x;
    if (was_short) return turn > 0 ? laps + 1 : laps;
    return turn < 0 ? laps - 1 : laps;
  }

  void move_to(Point next) {
    *this = {next, laps_at(next), forward_laps + (laps_at(next) > laps ? 1 : 0)};
  }

  double progress() const { return polar_angle(position) + kFullTurn * laps; }
};

}  // namespace vecgame::detail
