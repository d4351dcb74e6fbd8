#pragma once

#include "vecgame/world/car.hpp"

namespace vecgame {

/// The error of one reading of each kind: a standard deviation, in SI units.
struct SensorNoise {
  double position = 0;
  double heading = 0;
  double speed = 0;
  double yaw_rate = 0;
  double other_position = 0;  ///< Of a detection of another car.
  double other_heading = 0;
  double other_speed = 0;
};

/// About what localisation and detection by lidar give on a car of this size.
SensorNoise typical_noise(const Car& car);

}  // namespace vecgame
