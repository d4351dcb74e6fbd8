#pragma once

#include "control/reference_path.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail {

/// What to hold for `period`, to keep a car whose tyres do not slip on a path.
inline Control rolling_control(const Car& car, ReferencePath& path, const DynamicState& state,
                               double period) {
  const Tracking now = path.locate(state);
  const ReferencePath::Sample then = path.at(now.nearest.time + period);
  const double reach = car.length + state.speed * std::max(time_scale(car), 4 * period);
  const double pedal = ((path.finished() ? 0 : then.speed) - state.speed) / period;
  // A path comes to rest gently, which a car that is told to stand need not.
  const double most = then.speed > 0 ? car.drive_limit : -kLeastBraking * car.grip;
  return {std::clamp(pedal, -car.grip, most),
          steering_for(car, then.curvature - (now.offset / reach + 2 * now.angle) / reach)};
}

}  // namespace vecgame::detail
