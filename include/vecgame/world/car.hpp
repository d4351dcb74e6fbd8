#pragma once

namespace vecgame {

struct Point {
  double x = 0;
  double y = 0;
};

/// A car's size and limits, in SI units. The defaults describe a full-size racing car.
struct Car {
  double length = 4.7;
  double width = 2.0;
  double front_axle = 1.6;  ///< From the body's centre.
  double rear_axle = 1.4;   ///< From the body's centre.
  double top_speed = 70;
  double drive_limit = 5.3;  ///< The most forward acceleration.
  double grip = 12;          ///< The radius of the friction circle.
  double max_steering = 0.35;
  double steering_rate = 1.0;
};

/// The body's centre and heading, the centre's speed, and the front wheels' angle (left positive).
struct CarState {
  double x = 0;
  double y = 0;
  double heading = 0;
  double speed = 0;
  double steering = 0;
};

struct Control {
  double acceleration = 0;
  double steering = 0;  ///< The angle wanted of the front wheels.
};

}  // namespace vecgame
