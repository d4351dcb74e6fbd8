#include "pilot/stitch.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// How far the car may be from the plan's beginning: in car widths, and in car widths or lengths
// for each time scale.
constexpr double kOffsetSlack = 0.25;
constexpr double kDriftSlack = 0.18;
constexpr double kSpeedSlack = 0.06;

double excess(double value, double slack) { return value - std::clamp(value, -slack, slack); }

}  // namespace

Stitch stitched_start(const CarLimits& limits, const DynamicState& car, const Tracking* tracking) {
  const Car& size = limits.car;
  const auto state = [&](Point at, double course, double speed, double curvature) {
    const double steering = steering_for(size, curvature);
    const double slip = path_curvature(size, steering) * limits.slip_arm(speed);
    return CarState{at.x, at.y, course - slip, speed, steering};
  };
  if (!tracking || car.speed < rolling_speed(size)) {
    const double most = limits.grip / std::pow(std::max(car.speed, rolling_speed(size)), 2);
    const double curvature = car.speed < rolling_speed(size) ? path_curvature(size, car.steering)
                                                             : car.yaw_rate / car.speed;
    return {state(position(car), car.heading + car.slip, std::max(car.speed, 0.0),
                  std::clamp(curvature, -most, most))};
  }
  const Waypoint& planned = tracking->nearest;
  const double scale = time_scale(size);
  const double course = planned.heading + planned.curvature * limits.slip_arm(planned.speed);
  const Point left = unit(course + std::numbers::pi / 2);
  const double drift_slack = kDriftSlack * size.width / std::max(car.speed * scale, size.length);
  const double drawn = excess(tracking->offset, kOffsetSlack * size.width);
  return {
      state(moved(position(car), left, drawn - tracking->offset),
            course + excess(tracking->angle, drift_slack),
            planned.speed + excess(car.speed - planned.speed, kSpeedSlack * size.length / scale),
            planned.curvature),
      drawn};
}

}  // namespace vecgame::detail
