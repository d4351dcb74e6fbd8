#include "world/single_track.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

DynamicState predicted(const Car& car, const Chassis& chassis, const Handling& handling,
                       const DynamicState& from, Control control, double time) {
  DynamicState to = from;
  to.steering = steered(car, chassis, from.steering, wheels_for(chassis, control.steering), time);
  const double pedal =
      std::clamp(control.acceleration, -most_braking(chassis, car.grip), car.drive_limit);
  to.speed = std::max(from.speed + time * (pedal - handling.drag), 0.0);
  const double wheels = (from.steering + to.steering) / 2 + handling.steering_offset;
  if (to.speed > rolling_speed(car)) {
    const Turn turn(car, chassis, Tyres(car, chassis, handling, pedal), to, wheels, time);
    to.speed -= time * handling.scrub * turn.slowing;
    to.slip += turn.change[0];
    to.yaw_rate += turn.change[1];
  } else {
    to.slip = slip_angle(car, wheels);
    to.yaw_rate = to.speed * path_curvature(car, wheels);
  }
  to.heading += time * (from.yaw_rate + to.yaw_rate) / 2;
  const Point at =
      moved(position(from), unit((from.heading + from.slip + to.heading + to.slip) / 2),
            time * (from.speed + to.speed) / 2);
  to.x = at.x;
  to.y = at.y;
  return to;
}

}  // namespace vecgame::detail
