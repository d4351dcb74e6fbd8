#pragma once

#include "vecgame/estimation/noise.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline std::vector<Field> noise_fields(SensorNoise& n) {
  return {
      {"position", &n.position, 0, 10, "error of the own position, in metres"},
      {"heading", &n.heading, 0, 1, "of the own heading, in radians"},
      {"speed", &n.speed, 0, 20, "of the own speed"},
      {"yaw_rate", &n.yaw_rate, 0, 2, "of the gyro"},
      {"other_position", &n.other_position, 0, 10, "of another car's position"},
      {"other_heading", &n.other_heading, 0, 2, "of its heading"},
      {"other_speed", &n.other_speed, 0, 20, "of its speed"},
  };
}

/// Each figure of `noise`, or `share` of that of `floor` if that is more.
SensorNoise larger_noise(SensorNoise floor, double share, SensorNoise noise);

/// Throws InputError for noise out of range. A filter cannot take a reading for exact, so each
/// figure is raised to a small share of the typical one.
SensorNoise usable_noise(SensorNoise noise, const Car& car);

/// No clock, map or heading runs this far, Unix time included.
inline constexpr double kLargestReading = 1e11;

/// Beyond these a speed is a fault in the sensors or their units.
inline bool plausible_speed(double speed, const Car& car) {
  return speed <= 3 * car.top_speed && speed >= -0.25 * car.top_speed;
}

}  // namespace vecgame::detail
