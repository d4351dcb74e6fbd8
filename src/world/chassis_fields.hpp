#pragma once

#include <algorithm>

#include "vecgame/world/chassis.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline std::vector<Field> chassis_fields(Chassis& c) {
  return {
      {"mass", &c.mass, 1e-4, 1e8, "kilograms"},
      {"inertia", &c.inertia, 1e-9, 1e12, "about the vertical axis, in kg m^2"},
      {"height", &c.height, 0, 100, "of the centre of mass, in metres"},
      {"friction", &c.friction, 1e-5, 25, "the tyres' greatest force over their load"},
      {"front_stiffness", &c.front_stiffness, 0.5, 500, "force over (friction x load x slip)"},
      {"rear_stiffness", &c.rear_stiffness, 0.5, 500, "the same at the rear"},
      {"steering_delay", &c.steering_delay, 0, 0.5, "seconds until the wheels begin to turn"},
      {"steering_lag", &c.steering_lag, 0, 1, "time constant of the steering"},
      {"speed_lag", &c.speed_lag, 0.005, 5, "time constant of the speed loop"},
      {"braking_lag", &c.braking_lag, 0.005, 5, "the same when it slows the car"},
      {"braking_limit", &c.braking_limit, 0, 200, "the most deceleration; 0 for all the grip"},
      {"reverse_speed", &c.reverse_speed, 0, 20, "the fastest that it may back up; 0 for never"},
      {"steering_gain", &c.steering_gain, 0.1, 10, "the wheels' angle over the command"},
      {"steering_offset", &c.steering_offset, -0.5, 0.5, "radians that the wheels add to that"},
  };
}

/// The same for a scenario, in which 0 asks for the typical figure.
inline std::vector<Field> given_chassis_fields(Chassis& chassis) {
  std::vector<Field> fields = chassis_fields(chassis);
  for (Field& field : fields) field.least = std::min(field.least, 0.0);
  return fields;
}

/// Each figure of `chassis` becomes `combine` of itself and the same figure of `with`.
template <class Combine>
Chassis combined(Chassis chassis, Chassis with, Combine combine) {
  const std::vector<Field> fields = chassis_fields(chassis), others = chassis_fields(with);
  for (std::size_t k = 0; k < fields.size(); ++k) {
    double& figure = *std::get<double*>(fields[k].member);
    figure = combine(figure, *std::get<double*>(others[k].member));
  }
  return chassis;
}

/// With the typical figures filled in. Throws InputError if it is unusable.
inline Chassis completed_chassis(const Chassis& given, const Car& car) {
  Chassis chassis = combined(given, typical_chassis(car),
                             [](double own, double usual) { return own != 0 ? own : usual; });
  chassis.steering_delay = given.steering_delay;
  validate_chassis(chassis);
  return chassis;
}

}  // namespace vecgame::detail
