#include "review/car_models.hpp"

#include <numeric>

#include "world/plane.hpp"
#include "world/single_track.hpp"
#include "world/tyre_details.hpp"

namespace vecgame::detail {

Eigen::VectorXd CorneringModel::figures_of(const Chassis& c) {
  Eigen::VectorXd figures(static_cast<int>(kFigures));
  figures << c.steering_delay, c.steering_lag, c.steering_offset, std::log(c.steering_gain),
      std::log(c.front_stiffness * c.friction), std::log(c.rear_stiffness * c.friction),
      std::log(c.friction), std::log(c.inertia), std::log(std::max(c.height, 1e-6)), 0, 0, 0.5, 1.5,
      1.5, 0;
  return figures;
}

Chassis CorneringModel::chassis_for(const Eigen::VectorXd& figures, Chassis rest) {
  rest.steering_delay = figures[kDelay];
  rest.steering_lag = figures[kLag];
  rest.steering_offset = figures[kOffset];
  rest.steering_gain = std::exp(figures[kGain]);
  rest.friction = std::exp(figures[kFriction]);
  rest.front_stiffness = std::clamp(std::exp(figures[kFront]) / rest.friction, 0.5, 500.0);
  rest.rear_stiffness = std::clamp(std::exp(figures[kRear]) / rest.friction, 0.5, 500.0);
  rest.inertia = std::exp(figures[kInertia]);
  rest.height = std::exp(figures[kHeight]);
  return rest;
}

CorneringModel::Prediction CorneringModel::predict(const Eigen::VectorXd& figures,
                                                   const Stretch& stretch, double leash) const {
  constexpr int kServoSteps = 40;
  constexpr double kUsualSoftening = 0.65;
  const Chassis tried = chassis_for(figures, chassis);
  // The friction is that of the axle which lets go first.
  const TyreDetails details = {figures[kFrontShape], figures[kRearShape],
                               std::exp(std::max(figures[kBalance], 0.0)),
                               std::exp(std::max(-figures[kBalance], 0.0)), figures[kDrag]};
  leash /= time_scale(car);
  Car unbounded = car;
  unbounded.top_speed = unbounded.drive_limit = 1e3;
  const Series& commands = (*stretch.drive)[kSteeringCommand];
  const auto command = [&](double time) {
    return commands.held(time - tried.steering_delay, time - tried.steering_delay + kFitStep);
  };
  const std::vector<Stretch::Moment>& moments = stretch.moments;
  DynamicState state{.yaw_rate = moments[0].yaw_rate};
  for (int k = -kServoSteps; k < 0; ++k) {
    state.steering = steered(car, tried, state.steering,
                             wheels_for(tried, command(stretch.start + k * kFitStep)), kFitStep);
  }
  const double bend = moments[0].yaw_rate / moments[0].speed;
  const double rear_share = bend * std::pow(moments[0].speed, 2) * car.front_axle / wheelbase(car) /
                            axle_grip(car, tried, moments[0].acceleration).rear;
  const TyreCurve tyre{kUsualSoftening * pedal_softening(tried, moments[0].acceleration)};
  state.slip = bend * car.rear_axle - tyre.linear_for(rear_share) / tried.rear_stiffness;

  Prediction found{{state.yaw_rate}, {}, {state.slip}, {0}};
  double slid = 0, scrub = 0;
  for (std::size_t k = 1; k < moments.size(); ++k) {
    const Stretch::Moment &from = moments[k - 1], &to = moments[k];
    const double slip = state.slip = std::clamp(state.slip, -0.8, 0.8);
    state.speed = from.speed / std::cos(figures[kDrag] * slip);
    const DynamicState before = state;
    state = advance_on_tyres(
        unbounded, tried, details, state,
        {from.acceleration + figures[kDrag] * scrub, command(stretch.time(k - 1))}, kFitStep);
    found.yaw_rates.push_back(state.yaw_rate);
    // The front tyres' force points partly backwards, and the body turns away from its path.
    const double across =
        from.speed * (state.yaw_rate + (std::tan(state.slip) - std::tan(slip)) / kFitStep);
    const double turning =
        tried.inertia / tried.mass * (state.yaw_rate - before.yaw_rate) / kFitStep;
    scrub = (across * car.rear_axle + turning) / wheelbase(car) * std::tan(state.steering) -
            from.speed * state.yaw_rate * std::tan(state.slip);
    scrub = std::clamp(scrub, -car.grip / 2, car.grip / 2);
    found.scrubs.push_back(scrub);
    found.slips.push_back(std::clamp(state.slip, -0.8, 0.8));
    state.yaw_rate = std::clamp(state.yaw_rate, to.yaw_rate - leash, to.yaw_rate + leash);
    if (k <= kSettlingSteps) continue;
    const double mean_slip = std::clamp((slip + state.slip) / 2, -0.8, 0.8);
    slid += kFitStep * (from.speed * std::tan(mean_slip + figures[kHeadingBias]) +
                        figures[kPoseArm] * (from.yaw_rate + to.yaw_rate) / 2) -
            cross(unit((from.heading + to.heading) / 2), between(from.at, to.at));
    found.sideways_misses.push_back(slid);
  }
  std::vector<double>& misses = found.sideways_misses;
  const double mean =
      std::reduce(misses.begin(), misses.end()) / static_cast<double>(misses.size());
  for (double& miss : misses) miss -= mean;
  return found;
}

SpeedModel::Prediction SpeedModel::predict(const Eigen::VectorXd& figures,
                                           const Stretch& stretch) const {
  constexpr int kParts = 2;
  constexpr double kPart = kFitStep / kParts;
  const Series& commands = (*stretch.drive)[kSpeedCommand];
  const double drive = std::exp(figures[kDrive]), brake = std::exp(figures[kBrake]);
  const double rising = -std::expm1(-kPart / std::exp(figures[kLag])) / kPart,
               falling = -std::expm1(-kPart / std::exp(figures[kBrakingLag])) / kPart;
  double speed = stretch.moments[0].speed;
  Prediction found{{speed}};
  for (std::size_t k = 0; k + 1 < stretch.moments.size(); ++k) {
    const double scrub = figures[kScrub] * stretch.moments[k].scrub;
    for (int part = 0; part < kParts; ++part) {
      const double from = stretch.time(k) + part * kPart - figures[kDelay];
      const double lack = figures[kScale] * commands.held(from, from + kPart) - speed;
      const double asked = lack * (lack > 0 ? rising : falling);
      found.at_drive_limit += asked > 1.2 * drive;
      found.at_braking_limit += asked < -1.2 * brake;
      speed += kPart * (std::clamp(asked, -brake, drive) - scrub);
    }
    found.speeds.push_back(speed);
  }
  return found;
}

}  // namespace vecgame::detail
