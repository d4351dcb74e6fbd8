#pragma once

#include <algorithm>
#include <cmath>

#include "vecgame/world/chassis.hpp"

namespace vecgame::detail {

inline constexpr double kGravity = 9.81;

/// The time in which a car's grip moves it about its own length. Times and gains are multiples of
/// it, so that one set of numbers serves cars of every size.
inline double time_scale(const Car& car) { return std::sqrt(car.length / car.grip); }

inline double wheelbase(const Car& car) { return car.front_axle + car.rear_axle; }

/// Below this speed slip angles mean little, and the equations that use them grow stiff.
inline double rolling_speed(const Car& car) { return 0.2 * car.length / time_scale(car); }

/// The most deceleration, in a straight line.
inline double most_braking(const Chassis& chassis, double grip) {
  return chassis.braking_limit > 0 ? std::min(chassis.braking_limit, grip) : grip;
}

struct Axles {
  double front = 0;
  double rear = 0;
};

/// The most force that each axle can take, for each kilogram of the car, at this acceleration.
inline Axles axle_grip(const Car& car, const Chassis& chassis, double acceleration) {
  const double whole = chassis.friction * kGravity;
  const double front = (car.rear_axle - acceleration / kGravity * chassis.height) / wheelbase(car);
  const double share = std::clamp(front, 0.02, 0.98);
  return {whole * share, whole * (1 - share)};
}

inline double wheels_for(const Chassis& chassis, double command) {
  return chassis.steering_gain * command + chassis.steering_offset;
}

inline double command_for(const Chassis& chassis, double wheels) {
  return (wheels - chassis.steering_offset) / chassis.steering_gain;
}

/// The share of the way to its command that the steering goes in `time`, but for its rate limit.
inline double steering_response(const Chassis& chassis, double time) {
  return chassis.steering_lag > 0 ? -std::expm1(-time / chassis.steering_lag) : 1;
}

inline double steered(const Car& car, const Chassis& chassis, double from, double command,
                      double time) {
  const double lack = std::clamp(command, -car.max_steering, car.max_steering) - from;
  const double most = car.steering_rate * time;
  return from + std::clamp(lack * steering_response(chassis, time), -most, most);
}

}  // namespace vecgame::detail
