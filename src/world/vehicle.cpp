#include "vecgame/world/vehicle.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "vecgame/error.hpp"
#include "world/car_fields.hpp"
#include "world/fields.hpp"
#include "world/number_text.hpp"

namespace vecgame {
namespace {

double rear_share(const Car& car) { return car.rear_axle / (car.front_axle + car.rear_axle); }

double steering_at_slip(const Car& car, double slip) {
  return std::atan(std::tan(slip) / rear_share(car));
}

double leftover_grip(const Car& car, double used) {
  return std::sqrt(std::max(0.0, car.grip * car.grip - used * used));
}

double or_zero(double number) { return std::isnan(number) ? 0 : number; }

/// How the slip angle at the end of a step sets the sideways acceleration during it. The body
/// turns by `distance * sin(slip) / rear_axle`; the centre's course turns by that and by the change
/// in slip. The friction circle must hold for both.
struct Cornering {
  double first_slip;
  double yaw_per_slip;
  double speed_per_step;  ///< Turns an angle into an acceleration.

  double acceleration(double slip) const {
    const double yaw = yaw_per_slip * slip;
    return speed_per_step * std::max(std::abs(yaw), std::abs(yaw + slip - first_slip));
  }

  /// The body's turning lags the course, so if both cannot be met, the course is.
  double nearest_within(double slip, double grip) const {
    if (acceleration(slip) <= grip) return slip;
    const double turn = grip / speed_per_step;
    slip = std::clamp(slip, -turn / yaw_per_slip, turn / yaw_per_slip);
    return std::clamp(slip, (first_slip - turn) / (1 + yaw_per_slip),
                      (first_slip + turn) / (1 + yaw_per_slip));
  }
};

}  // namespace

void validate(const Car& car, const char* name) {
  for (const detail::CarField& field : detail::kCarFields) {
    detail::require_range(std::string(name) + "." + field.name, car.*field.member, field.least,
                          field.most);
  }
  if (car.front_axle + car.rear_axle > car.length) {
    throw InputError(std::string(name) + ".front_axle and " + name + ".rear_axle add up to " +
                     detail::number_text(car.front_axle + car.rear_axle) + ", more than " + name +
                     ".length (" + detail::number_text(car.length) + ")");
  }
}

Car at_pace(Car car, double pace) {
  car.top_speed *= pace;
  car.drive_limit *= pace * pace;
  car.grip *= pace * pace;
  return car;
}

double slip_angle(const Car& car, double steering) {
  return std::atan(rear_share(car) * std::tan(steering));
}

double path_curvature(const Car& car, double steering) {
  const double tangent = rear_share(car) * std::tan(steering);
  return tangent / std::sqrt(1 + tangent * tangent) / car.rear_axle;
}

double steering_for(const Car& car, double curvature) {
  const double sine = curvature * car.rear_axle;
  if (std::abs(sine) >= 1) return std::copysign(car.max_steering, curvature);
  const double steering = std::atan(sine / std::sqrt(1 - sine * sine) / rear_share(car));
  return std::clamp(steering, -car.max_steering, car.max_steering);
}

CarState advance(const Car& car, const CarState& state, Control control, double time_step) {
  const double speed = std::max(state.speed, 0.0);
  const double least_steering = state.steering - car.steering_rate * time_step;
  const double most_steering = state.steering + car.steering_rate * time_step;
  double steering = std::clamp(or_zero(control.steering), -car.max_steering, car.max_steering);
  steering = std::clamp(steering, least_steering, most_steering);
  double acceleration =
      std::clamp(or_zero(control.acceleration), -std::min(car.grip, speed / time_step),
                 std::clamp((car.top_speed - speed) / time_step, 0.0, car.drive_limit));

  const double first_slip = slip_angle(car, state.steering);
  double slip = steering == state.steering ? first_slip : slip_angle(car, steering);
  // Taken at the step's top speed and with slip for its sine, both of which err on the safe side.
  const double fastest = speed + std::max(acceleration, 0.0) * time_step;
  const Cornering cornering = {first_slip, fastest * time_step / car.rear_axle,
                               fastest / time_step};
  if (cornering.acceleration(slip) > leftover_grip(car, acceleration) || acceleration > car.grip) {
    const double sideways = fastest * fastest * slip / car.rear_axle;
    const double demand = std::sqrt(acceleration * acceleration + sideways * sideways);
    if (demand > car.grip) acceleration *= car.grip / demand;
    slip = cornering.nearest_within(slip, leftover_grip(car, acceleration));
    steering = steering_at_slip(car, slip);
    if (steering < least_steering || steering > most_steering) {
      // The wheels cannot unwind that fast.
      steering = std::clamp(steering, least_steering, most_steering);
      slip = cornering.nearest_within(slip_angle(car, steering), car.grip);
      steering = steering_at_slip(car, slip);
    }
    const double room = leftover_grip(car, cornering.acceleration(slip));
    acceleration = std::clamp(acceleration, -room, room);
  }

  const double end_speed = std::max(speed + acceleration * time_step, 0.0);
  const double distance = (speed + end_speed) / 2 * time_step;
  const double yaw = distance * std::sin(slip) / car.rear_axle;
  const double course = state.heading + (yaw + first_slip + slip) / 2;
  const double chord = distance * (1 - yaw * yaw / 24);
  return {state.x + chord * std::cos(course), state.y + chord * std::sin(course),
          state.heading + yaw, std::min(end_speed, std::max(speed, car.top_speed)), steering};
}

}  // namespace vecgame
