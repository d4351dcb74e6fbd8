#include "race/circuit/vehicles.hpp"

#include <vector>

#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"

namespace vecgame::detail {
namespace {

class KinematicVehicle : public Vehicle {
 public:
  KinematicVehicle(const Car& car, const Chassis& chassis, double time_step)
      : car_(car), chassis_(chassis), time_step_(time_step) {
    // A loop that is quicker than a step would overshoot.
    for (double* lag : {&chassis_.speed_lag, &chassis_.braking_lag})
      *lag = std::max(*lag, time_step);
  }

  double start(const CarState& state) override {
    return state.speed * path_curvature(car_, state.steering);
  }

  double speed_loop(double speed, double wanted) const final {
    return acceleration_towards(chassis_, speed, wanted);
  }

  void advance(Control control, Motion& motion) override {
    CarState state = motion.start;
    for (int step = 0; step < motion.steps; ++step) {
      state = vecgame::advance(car_, state, control, time_step_);
      motion.set(step, state);
    }
  }

 protected:
  Car car_;
  Chassis chassis_;
  double time_step_;
};

class TyredVehicle final : public KinematicVehicle {
 public:
  using KinematicVehicle::KinematicVehicle;

  double start(const CarState& state) override {
    state_ = {state.x,
              state.y,
              state.heading,
              state.speed,
              state.steering,
              KinematicVehicle::start(state),
              slip_angle(car_, state.steering)};
    commands_.assign(
        static_cast<std::size_t>(std::lround(chassis_.steering_delay / time_step_)) + 1,
        state.steering);
    next_ = 0;
    return state_.yaw_rate;
  }

  void advance(Control control, Motion& motion) override {
    for (int step = 0; step < motion.steps; ++step) {
      commands_[next_] = control.steering;
      next_ = (next_ + 1) % commands_.size();
      state_ = advance_on_tyres(car_, chassis_, state_, {control.acceleration, commands_[next_]},
                                time_step_);
      motion.set(step, {state_.x, state_.y, state_.heading, state_.speed, state_.steering});
    }
  }

 private:
  DynamicState state_;
  std::vector<double> commands_;  ///< A ring of those that have yet to reach the wheels.
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Vehicle> make_kinematic_vehicle(const Car& car, const Chassis& chassis,
                                                double time_step) {
  return std::make_unique<KinematicVehicle>(car, chassis, time_step);
}

std::unique_ptr<Vehicle> make_tyred_vehicle(const Car& car, const Chassis& chassis,
                                            double time_step) {
  return std::make_unique<TyredVehicle>(car, chassis, time_step);
}

}  // namespace vecgame::detail
