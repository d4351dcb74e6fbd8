#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "race/ring/ring_setup.hpp"

namespace vecgame::detail {

/// Brake, hold or speed up, each while steering right, straight or left.
inline constexpr int kRingActions = 9;

std::string ring_action_name(int action);

/// The paper's kinematic bicycle: explicit Euler steps, with no limit on grip.
class RingDynamics {
 public:
  RingDynamics(const RingSetup& setup, Role role, double time_step)
      : car_(setup.car), top_speed_(setup.entrants[role].top_speed), time_step_(time_step) {}

  bool operator==(const RingDynamics&) const = default;

  Control control(int action) const {
    const int pedal = action / 3 - 1;
    const int wheel = action % 3 - 1;
    return {car_.acceleration * pedal, max_steering() * wheel};
  }

  /// Holds a control for some steps, and calls `visit(step, state)` after each.
  template <class Visit>
  void roll_out(CarState state, Control control, int steps, Visit visit) const {
    const double acceleration =
        std::clamp(control.acceleration, -car_.acceleration, car_.acceleration);
    const double steering = std::clamp(control.steering, -max_steering(), max_steering());
    const Slip held = slip_at(steering);
    // The wheels turn during the first step, which therefore still has the old sideslip.
    Slip slip = slip_at(state.steering);
    state.steering = steering;
    for (int step = 0; step < steps; ++step, slip = held) {
      const double distance = state.speed * time_step_;
      const double course = state.heading + slip.angle;
      state.x += distance * std::cos(course);
      state.y += distance * std::sin(course);
      state.heading += distance * slip.curvature;
      state.speed = std::clamp(state.speed + acceleration * time_step_, 0.0, top_speed_);
      visit(step, state);
    }
  }

 private:
  struct Slip {
    double angle;
    double curvature;
  };

  double max_steering() const { return car_.steering_degrees * std::numbers::pi / 180; }

  Slip slip_at(double steering) const {
    const double angle =
        std::atan(std::tan(steering) * car_.rear_axle / (car_.rear_axle + car_.front_axle));
    return {angle, std::sin(angle) / car_.rear_axle};
  }

  RingCar car_;
  double top_speed_;
  double time_step_;
};

}  // namespace vecgame::detail
