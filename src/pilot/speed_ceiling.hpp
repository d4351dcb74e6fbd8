#pragma once

#include "vecgame/world/vehicle.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail {

/// Makes a stop, and a speed limit, hold whatever the sensors say. It knows only the commands: the
/// speed that they must have given the car, and a ceiling on them that falls to the limit.
class SpeedCeiling {
 public:
  /// The most that may be asked for now. `steering` is the last command's.
  double lower_to(double limit, const CarLimits& limits, double steering, double elapsed) {
    // A car that steers against a slide passes through straight ahead, and is still in its bend.
    steering_ = std::max(std::abs(steering),
                         steering_ * (1 - std::min(elapsed / time_scale(limits.car), 1.0)));
    const double sideways = speed_ * speed_ * path_curvature(limits.car, steering_);
    braking_ =
        std::min(std::max(kShare * limits.spare(sideways, limits.grip), kLeast * limits.car.grip),
                 limits.brake);
    return ceiling_ = std::max(limit, std::min(ceiling_, speed_) - braking_ * elapsed);
  }

  /// The rate at which the ceiling falls.
  double braking() const { return braking_; }
  /// What the commands have made of the speed.
  double speed() const { return speed_; }

  void note(double asked, const Car& car, const Chassis& chassis, double interval) {
    const double change = interval * std::clamp(acceleration_towards(chassis, speed_, asked),
                                                -most_braking(chassis, car.grip), car.drive_limit);
    speed_ += std::clamp(change, -std::abs(asked - speed_), std::abs(asked - speed_));
  }

  /// For a car that was moving before the first command.
  void start_at(double speed) {
    if (!begun_) speed_ = speed;
    begun_ = true;
  }

 private:
  /// It falls at this share of the braking that the bend leaves, so that it binds only when the
  /// plan fails to brake, and at this share of the grip at least.
  static constexpr double kShare = 0.8, kLeast = 0.25;

  double speed_ = 0, ceiling_ = kNoLimit, braking_ = 0, steering_ = 0;
  bool begun_ = false;
};

}  // namespace vecgame::detail
