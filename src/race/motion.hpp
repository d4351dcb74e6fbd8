#pragma once

#include <array>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// A car's states after each of some consecutive steps, a field to an array so that vector
/// instructions can read them. Entries past `steps` may be written to, and mean nothing.
struct Motion {
  static constexpr int kMaxSteps = 128;
  using Field = std::array<double, kMaxSteps>;

  CarState start;
  int steps = 0;
  alignas(64) Field x{}, y{}, heading{}, speed{}, steering{};

  CarState operator[](int step) const {
    return {x[step], y[step], heading[step], speed[step], steering[step]};
  }
  CarState before(int step) const { return step == 0 ? start : (*this)[step - 1]; }
  CarState end() const { return before(steps); }

  void set(int step, const CarState& state) {
    x[step] = state.x;
    y[step] = state.y;
    heading[step] = state.heading;
    speed[step] = state.speed;
    steering[step] = state.steering;
  }
};

/// How a car answers its controls.
class Vehicle {
 public:
  virtual ~Vehicle() = default;

  /// Forgets the last race. Returns the yaw rate at which the car starts.
  virtual double start(const CarState& /*state*/) { return 0; }

  /// What the car's own speed loop does when it is asked for `wanted`.
  virtual double speed_loop(double speed, double wanted) { return wanted - speed; }

  /// Fills in `motion.steps` states from `motion.start`, with the control held throughout.
  virtual void advance(Control control, Motion& motion) = 0;
};

}  // namespace vecgame::detail
