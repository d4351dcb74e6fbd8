#pragma once

#include <algorithm>
#include <optional>

#include "vecgame/world/opponent.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {

/// An exact state's acceleration and slip follow from its change over one period.
inline Opponent differenced(int id, const CarState& now, const std::optional<CarState>& last,
                            const Car& car, double period) {
  Opponent opponent{id, now.x, now.y, now.heading, now.speed};
  if (!last) return opponent;
  const double way = (last->speed + now.speed) / 2 * period;
  if (!(distance(position(*last), position(now)) <= 2 * way + car.length) ||
      !std::isfinite(way + last->heading + now.heading)) {
    return opponent;
  }
  const double curvature =
      wrapped_angle(now.heading - last->heading) / std::max(way, car.length / 100);
  opponent.slip = slip_angle(car, steering_for(car, curvature));
  opponent.acceleration =
      std::clamp((now.speed - last->speed) / period, -car.grip, car.drive_limit);
  return opponent;
}

}  // namespace vecgame::detail::planning
