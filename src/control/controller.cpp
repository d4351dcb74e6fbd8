#include "vecgame/control/controller.hpp"

#include "control/steering_law.hpp"
#include "control/tyre_limits.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_limits.hpp"
#include "world/single_track.hpp"

namespace vecgame {
namespace {

/// An error of speed decays in this many time scales.
constexpr double kSpeedTime = 0.8;
/// The share of the grip that making up for drag may take.
constexpr double kMostDrag = 0.15;
/// The rear slip angle, times its stiffness, at which braking has been eased all the way.
constexpr double kFullSlide = 1.9;
/// The share of the yaw rate that is taken for cornering. The body turns faster as a bend begins.
constexpr double kYawCounted = 0.7;
/// Power waits for the bend that is this many time scales ahead, and for this share of what would
/// bring the car back to its path in one.
constexpr double kBendLead = 0.1, kReturn = 0.5;

}  // namespace

class Controller::Law {
 public:
  Law(const Car& car, const Chassis& chassis)
      : car_(car), chassis_(chassis), limits_(car, chassis, 1), steering_(car, chassis) {}

  bool follow(Trajectory trajectory) {
    designed_ = false;
    return path_.assign(trajectory);
  }

  const Tracking& locate(const DynamicState& state) {
    return tracking_ = path_.empty() ? Tracking{} : path_.locate(state);
  }

  Control control(const DynamicState& state, double interval, const Handling& handling) {
    const double sum = state.x + state.y + state.heading + state.speed + state.steering +
                       state.yaw_rate + state.slip;
    if (!path_.empty() && std::isfinite(sum) && interval > 0) {
      interval = std::min(interval, detail::time_scale(car_));
      grip_ = limits_.car.grip * detail::peak_share(handling);
      const double time = locate(state).nearest.time;
      if (!designed_ || !steering_.covers(time)) steering_.design(path_, time, interval, handling);
      designed_ = true;
      const double acceleration = pedal(state, interval, handling);
      const Control wanted{acceleration, steer(state, acceleration, interval, handling)};
      if (std::isfinite(wanted.acceleration + wanted.steering)) {
        last_steering_ = wanted.steering;
        return wanted;
      }
    }
    return {-grip_ / 2, last_steering_};
  }

 private:
  double pedal(const DynamicState& state, double interval, const Handling& handling) const {
    const Waypoint& nearest = tracking_.nearest;
    const double planned = path_.at(nearest.time + interval / 2).acceleration;
    const double time = std::max(kSpeedTime * detail::time_scale(car_), 2 * interval);
    if (path_.finished()) return -grip_ / 2;
    if (nearest.speed + planned * time <= 0 && state.speed < detail::rolling_speed(car_)) {
      return std::min(planned, -detail::kLeastBraking * grip_);
    }
    const double drag = std::clamp(handling.drag, -kMostDrag * grip_, kMostDrag * grip_) +
                        (slips(state) ? tyres(state, handling).scrub(planned) : 0);
    const double wanted =
        std::min(planned + (nearest.speed - state.speed) / time,
                 (car_.top_speed - state.speed) / std::max(time / 4, 2 * interval));
    const double sideways = nearest.speed * state.speed * nearest.curvature;
    const double spare = std::sqrt(std::max(grip_ * grip_ - sideways * sideways, 0.0));
    // Braking takes load off the rear tyres, so it is eased when they begin to slide.
    const double rear_slip =
        std::abs(state.slip - car_.rear_axle * state.yaw_rate / std::max(state.speed, 1e-3));
    const double sliding =
        slips(state) ? rear_slip * chassis_.rear_stiffness * handling.rear_stiffness : 0;
    const double steady = std::clamp(kFullSlide - sliding, 0.0, 1.0) * grip_;
    // A car that has begun to rotate shows it in its yaw rate before it does in its slip.
    const double turning =
        std::max(std::abs(sideways), kYawCounted * std::abs(state.speed * state.yaw_rate));
    const double braking =
        std::max(std::min(limits_.spare(turning, grip_), steady), detail::kLeastBraking * grip_);
    const double pedal = std::clamp(wanted + drag, -detail::most_braking(chassis_, braking),
                                    std::min(spare, car_.drive_limit));
    return pedal > 0 && slips(state)
               ? tyres(state, handling).steerable(pedal, sideways_needed(state))
               : pedal;
  }

  bool slips(const DynamicState& state) const {
    return state.speed > 2 * detail::rolling_speed(car_);
  }
  detail::TyreLimits tyres(const DynamicState& state, const Handling& handling) const {
    return {limits_.car, chassis_, handling, state};
  }

  double sideways_needed(const DynamicState& state) const {
    const double scale = detail::time_scale(car_);
    const double bend = path_.at(tracking_.nearest.time + kBendLead * scale).curvature;
    const double back = -(tracking_.offset / scale + 2 * state.speed * tracking_.angle) / scale;
    return state.speed * state.speed * bend + (back * bend > 0 ? kReturn * back : 0);
  }

  double steer(const DynamicState& state, double acceleration, double interval,
               const Handling& handling) const {
    const double wheels = state.steering + handling.steering_offset;
    double wanted = wheels + interval * steering_.steering_rate(tracking_, state, wheels);
    if (slips(state)) {
      const auto [least, most] = tyres(state, handling).wheels(acceleration);
      wanted = std::clamp(wanted, least, most);
    }
    const double turn =
        std::clamp(wanted - wheels, -car_.steering_rate * interval, car_.steering_rate * interval);
    const double aim = state.steering + turn / detail::steering_response(chassis_, interval);
    return std::clamp(detail::command_for(chassis_, aim), -car_.max_steering, car_.max_steering);
  }

  Car car_;
  Chassis chassis_;
  detail::CarLimits limits_;
  double grip_ = limits_.car.grip;  ///< As the tyres were last said to have it.
  detail::ReferencePath path_;
  detail::SteeringLaw steering_;
  bool designed_ = false;
  Tracking tracking_;
  double last_steering_ = 0;
};

Controller::Controller(const Car& car, const Chassis& chassis) {
  validate(car);
  validate_chassis(chassis);
  law_ = std::make_unique<Law>(car, chassis);
}
Controller::Controller(Controller&&) noexcept = default;
Controller& Controller::operator=(Controller&&) noexcept = default;
Controller::~Controller() = default;

bool Controller::follow(Trajectory trajectory) { return law_->follow(trajectory); }
const Tracking& Controller::locate(const DynamicState& state) { return law_->locate(state); }
Control Controller::control(const DynamicState& state, double interval, const Handling& handling) {
  return law_->control(state, interval, handling);
}

}  // namespace vecgame
