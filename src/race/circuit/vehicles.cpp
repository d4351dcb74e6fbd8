#include "race/circuit/vehicles.hpp"

#include <vector>

#include "race/circuit/hard_road.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

/// A slippery floor takes grip from the tyres, and leaves them as stiff.
void slicken(Car& car, Chassis& chassis, double grip) {
  car.grip *= grip;
  chassis.friction *= grip;
  chassis.front_stiffness /= grip;
  chassis.rear_stiffness /= grip;
}

class KinematicVehicle : public Vehicle {
 public:
  KinematicVehicle(const Car& car, const Chassis& chassis, double time_step, const Mishaps& mishaps)
      : car_(car), chassis_(chassis), time_step_(time_step), mishaps_(mishaps) {
    // A loop that is quicker than a step would overshoot.
    for (double* lag : {&chassis_.speed_lag, &chassis_.braking_lag})
      *lag = std::max(*lag, time_step);
    // The mishaps hold these, so that they act on every model, and in reverse.
    chassis_.steering_gain = 1;
    chassis_.steering_offset = 0;
    slicken(car_, chassis_, mishaps.grip);
  }

  double start(const CarState& state) override {
    steps_ = 0;
    reverse_ = false;
    return state.speed * path_curvature(car_, state.steering);
  }

  double speed_loop(double speed, double wanted) final {
    reverse_ = wanted < 0 && chassis_.reverse_speed > 0;
    if (speed < 0)
      return -acceleration_towards(chassis_, -speed, std::min(-wanted, chassis_.reverse_speed));
    const double slow = wanted < speed ? 1 + 2.8 * broken(Breakdown::kSlowBrakes) : 1;
    return acceleration_towards(chassis_, speed, wanted) / slow;
  }

  void advance(Control control, Motion& motion) override {
    CarState state = motion.start;
    for (int step = 0; step < motion.steps; ++step, ++steps_) {
      const Control given = {control.acceleration, wheels_for(control.steering)};
      state = backs(state.speed) ? backed(state, given)
                                 : vecgame::advance(car_, state, given, time_step_);
      motion.set(step, state);
    }
  }

 protected:
  double broken(Breakdown kind) const { return mishaps_.has(kind, steps_ * time_step_); }

  double wheels_for(double command) const {
    const double lost = std::min(broken(Breakdown::kShortServo), 2.5) * car_.max_steering;
    if (lost > 0)
      command =
          std::clamp(command, 0.37 * lost - car_.max_steering, car_.max_steering - 0.25 * lost);
    return mishaps_.steering_gain * command + mishaps_.steering_offset;
  }

  bool backs(double speed) const { return speed < 0 || (reverse_ && speed == 0); }

  /// A car backs up too slowly for its tyres to slip.
  CarState backed(CarState state, Control control) const {
    const double pedal = std::clamp(control.acceleration, -car_.drive_limit, car_.grip);
    const double speed = std::clamp(state.speed + pedal * time_step_, -chassis_.reverse_speed, 0.0);
    const double way = time_step_ * (state.speed + speed) / 2;
    state.steering = steered(car_, chassis_, state.steering, control.steering, time_step_);
    const double turn = way * path_curvature(car_, state.steering);
    const double course = state.heading + turn / 2 + slip_angle(car_, state.steering);
    return {state.x + way * std::cos(course), state.y + way * std::sin(course),
            state.heading + turn, speed, state.steering};
  }

  Car car_;
  Chassis chassis_;
  double time_step_;
  Mishaps mishaps_;
  int steps_ = 0;
  bool reverse_ = false;
};

class TyredVehicle final : public KinematicVehicle {
 public:
  TyredVehicle(const Track& track, const Car& car, const Chassis& chassis, double time_step,
               const Mishaps& mishaps)
      : KinematicVehicle(car, chassis, time_step, mishaps),
        buffeting_(track, car, mishaps.hardships, time_step) {}

  double start(const CarState& state) override {
    KinematicVehicle::start(state);
    roll_at(state);
    buffeting_.start({state.x, state.y});
    commands_.assign(
        static_cast<std::size_t>(std::lround(chassis_.steering_delay / time_step_)) + 1,
        state.steering);
    next_ = 0;
    return state_.yaw_rate;
  }

  void advance(Control control, Motion& motion) override {
    for (int step = 0; step < motion.steps; ++step, ++steps_) {
      commands_[next_] = wheels_for(control.steering);
      next_ = (next_ + 1) % commands_.size();
      Control given = {control.acceleration, commands_[next_]};
      Car car = car_;
      Chassis chassis = chassis_;
      slicken(car, chassis, buffeting_.act(steps_ * time_step_, state_, given));
      if (backs(state_.speed)) {
        roll_at(backed(body(), given));
      } else {
        state_ = advance_on_tyres(car, chassis, state_, given, time_step_);
      }
      motion.set(step, body());
    }
  }

 private:
  CarState body() const {
    return {state_.x, state_.y, state_.heading, state_.speed, state_.steering};
  }
  void roll_at(const CarState& state) {
    state_ = {state.x,
              state.y,
              state.heading,
              state.speed,
              state.steering,
              state.speed * path_curvature(car_, state.steering),
              slip_angle(car_, state.steering)};
  }

  Buffeting buffeting_;
  DynamicState state_;
  std::vector<double> commands_;  ///< A ring of those that have yet to reach the wheels.
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Vehicle> make_kinematic_vehicle(const Car& car, const Chassis& chassis,
                                                double time_step, const Mishaps& mishaps) {
  return std::make_unique<KinematicVehicle>(car, chassis, time_step, mishaps);
}

std::unique_ptr<Vehicle> make_tyred_vehicle(const Track& track, const Car& car,
                                            const Chassis& chassis, double time_step,
                                            const Mishaps& mishaps) {
  return std::make_unique<TyredVehicle>(track, car, chassis, time_step, mishaps);
}

}  // namespace vecgame::detail
