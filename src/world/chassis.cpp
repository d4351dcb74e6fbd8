#include "vecgame/world/chassis.hpp"

#include <string>

#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"
#include "world/chassis_fields.hpp"
#include "world/tyre_details.hpp"

namespace vecgame {
namespace {

/// The share of the friction that the pedals can take: beyond it a real wheel locks or spins.
constexpr double kMostPedal = 0.98;
constexpr double kMostSubsteps = 1000;

struct MotionRates {
  double speed, slip, yaw_rate;
};

/// The pedals' force is shared between the axles as the load is, and leaves `spare` of their grip.
class SingleTrack {
 public:
  SingleTrack(const Car& car, const Chassis& chassis, const detail::TyreDetails& details,
              double acceleration)
      : car_(car),
        chassis_(chassis),
        details_(details),
        acceleration_(acceleration),
        grip_(detail::axle_grip(car, chassis, acceleration)),
        spare_(std::sqrt(1 - std::pow(acceleration / (grip_.front + grip_.rear), 2))) {}

  /// The rate at which the fastest of its motions decays.
  double stiffness(double speed) const {
    const double front = chassis_.front_stiffness * grip_.front;
    const double rear = chassis_.rear_stiffness * grip_.rear;
    const double yaw = front * std::pow(car_.front_axle, 2) + rear * std::pow(car_.rear_axle, 2);
    return std::max(front + rear, yaw * chassis_.mass / chassis_.inertia) / speed;
  }

  MotionRates rates(const DynamicState& state) const {
    const double speed = std::max(state.speed, detail::rolling_speed(car_) / 2);
    const double cosine = std::cos(state.slip);
    const double sine = std::sin(state.slip);
    const auto travel = [&](double arm) {
      return std::atan2(sine + arm * state.yaw_rate / speed, std::abs(cosine));
    };
    const double front =
        grip_.front * tyre(chassis_.front_stiffness * (state.steering - travel(car_.front_axle)),
                           details_.front_shape, details_.front_peak);
    const double rear = grip_.rear * tyre(-chassis_.rear_stiffness * travel(-car_.rear_axle),
                                          details_.rear_shape, details_.rear_peak);
    const double turned = state.steering - state.slip;
    // The drive makes up for the tyres' drag, unless the car is sliding sideways.
    const double scrub = cosine < 0.8 ? rear * sine - front * std::sin(turned) : 0;
    return {
        acceleration_ + std::min(scrub, 0.0),
        (front * std::cos(turned) + rear * cosine - details_.along_body * acceleration_ * sine) /
                speed -
            state.yaw_rate,
        (car_.front_axle * front * std::cos(state.steering) - car_.rear_axle * rear) *
            chassis_.mass / chassis_.inertia};
  }

 private:
  /// The share of its grip that an axle gives, where a tyre that never saturates gives `linear`.
  double tyre(double linear, double shape, double peak) const {
    return peak * spare_ * std::sin(shape * std::atan(linear / (shape * peak * spare_)));
  }

  const Car& car_;
  const Chassis& chassis_;
  const detail::TyreDetails& details_;
  double acceleration_;
  detail::Axles grip_;
  double spare_;
};

DynamicState stepped(DynamicState from, const DynamicState& at, MotionRates rates,
                     double steering_rate, double time) {
  from.x += time * at.speed * std::cos(at.heading + at.slip);
  from.y += time * at.speed * std::sin(at.heading + at.slip);
  from.heading += time * at.yaw_rate;
  from.speed = std::max(from.speed + time * rates.speed, 0.0);
  from.steering += time * steering_rate;
  from.yaw_rate += time * rates.yaw_rate;
  from.slip += time * rates.slip;
  return from;
}

}  // namespace

Chassis typical_chassis(const Car& car) {
  // Each figure runs from that of a 1:10 car to that of a saloon, eight times as long.
  const double size = std::clamp(std::log(car.length / 0.58) / std::log(8), 0.0, 1.0);
  const double mass = 3.7 * std::pow(car.length / 0.58, 2.8);
  const double stiffness = 5 * std::pow(4, size);
  return {.mass = mass,
          .inertia = mass * car.front_axle * car.rear_axle * (0.5 + 0.5 * size),
          .height = 0.22 * detail::wheelbase(car),
          .friction = car.grip / detail::kGravity,
          .front_stiffness = 0.95 * stiffness,
          .rear_stiffness = 1.05 * stiffness};
}

void validate_chassis(const Chassis& chassis, const char* name) {
  Chassis copy = chassis;
  detail::check_fields(detail::chassis_fields(copy), std::string(name) + ".");
}

DynamicState advance_on_tyres(const Car& car, const Chassis& chassis, const DynamicState& state,
                              Control control, double time_step) {
  return detail::advance_on_tyres(car, chassis, {}, state, control, time_step);
}

DynamicState detail::advance_on_tyres(const Car& car, const Chassis& chassis,
                                      const TyreDetails& details, const DynamicState& state,
                                      Control control, double time_step) {
  const auto number = [](double value) { return std::isnan(value) ? 0 : value; };
  const double steering =
      detail::steered(car, chassis, state.steering,
                      detail::wheels_for(chassis, number(control.steering)), time_step);
  const double most = kMostPedal * chassis.friction * detail::kGravity;
  const double drive =
      std::clamp((car.top_speed - state.speed) / time_step, 0.0, std::min(car.drive_limit, most));
  const double acceleration =
      std::clamp(number(control.acceleration), -detail::most_braking(chassis, most), drive);
  if (state.speed < detail::rolling_speed(car)) {
    const CarState end =
        advance(car, {state.x, state.y, state.heading, state.speed, state.steering},
                {acceleration, steering}, time_step);
    return {end.x,
            end.y,
            end.heading,
            end.speed,
            end.steering,
            end.speed * path_curvature(car, end.steering),
            slip_angle(car, end.steering)};
  }

  const SingleTrack model(car, chassis, details, acceleration);
  const double parts =
      std::min(std::ceil(2 * time_step * model.stiffness(state.speed)), kMostSubsteps);
  const double time = time_step / parts;
  const double steering_rate = (steering - state.steering) / time_step;
  DynamicState now = state;
  for (int part = 0; part < parts; ++part) {
    const DynamicState half = stepped(now, now, model.rates(now), steering_rate, time / 2);
    now = stepped(now, half, model.rates(half), steering_rate, time);
  }
  return now;
}

}  // namespace vecgame
