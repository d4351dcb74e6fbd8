// How the own car's filter moves from one reading to the next.
#include "estimation/own_filter.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

// In time scales.
constexpr double kLongestFilterStep = 0.08;
constexpr double kDragMemory = 3, kSlippingMemory = 30;
/// A car may answer its pedals this much later than it was said to.
constexpr double kPedalDoubt = 0.15;
/// The steering's rate is smoothed over this.
constexpr double kRateLag = 0.1;

/// The least doubt, as a share of the told braking, about whether the brakes are at their most.
constexpr double kLeastBrakeDoubt = 0.03;
/// Brakes that give less than this share of what is asked may be at their most, and not just soft.
constexpr double kFadedBrakes = 0.75;

}  // namespace

/// A servo reaches its end stop gradually here, so that the filter can tell when it is near.
OwnFilter::Wheels OwnFilter::wheels(double steering) const {
  const Belief::Vector& x = belief_.mean;
  const Entry lock = steering > 0 ? kLeftLock : kRightLock;
  const double share = steering / x[lock], fourth = share * share * share * share,
               eighth = fourth * fourth;
  const double turned = told_gain_ * std::exp(x[kSteeringGain]) * steering /
                        std::sqrt(std::sqrt(std::sqrt(1 + eighth)));
  return {turned + x[kOffset], turned, turned * eighth / ((1 + eighth) * x[lock]), lock};
}

void OwnFilter::advance_to(const OwnModel& model, double time) {
  const double gap = time - time_;
  if (located() && gap <= 0) return;
  time_ = time;
  const double scale = time_scale(model.car);
  if (!located() || gap > kLongestSilence * scale) {
    steering_ = command_.steering;
    belief_.mean[kSpeed] = 0;
  } else if (gap > 1e-5 * scale) {
    const double steps = std::ceil(gap / (kLongestFilterStep * scale));
    for (int k = 0; k < steps; ++k) step(model, gap / steps);
  }
}

void OwnFilter::step(const OwnModel& model, double time) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  const Belief::Vector before = x;
  Jacobian change{};
  const double steering_before = steering_;
  steering_ = steered(car, model.chassis, steering_, command_.steering, time);
  const double acceleration = drive(model, time, change);
  // The car cannot have gone slower than if it had braked with all its grip.
  travelled_ += time * least_speed_;
  least_speed_ = std::max(least_speed_ - time * car.grip, 0.0);

  // Commands are put off by the lateness as it was known then. What is left of it acts as a lag.
  steering_rate_ += ((steering_ - steering_before) / time - steering_rate_) *
                    std::min(time / (kRateLag * time_scale(car)), 1.0);
  const double steering =
      x[kSpeed] > rolling_speed(car) ? (steering_before + steering_) / 2 : steering_;
  const Wheels turned = wheels(steering - steering_rate_ * (x[kLateness] - allowed_lateness_));
  if (x[kSpeed] > rolling_speed(car)) {
    corner(model, turned.angle, acceleration, time, change);
  } else {
    x[kSlip] = slip_angle(car, turned.angle);
    x[kYawRate] = x[kSpeed] * path_curvature(car, turned.angle);
    change[kSlip][kSlip] = change[kYawRate][kYawRate] = -1;
    change[kYawRate][kOffset] = x[kSpeed] / wheelbase(car);
  }
  // Under power the front tyres may run wide by themselves, and the lock is not to be blamed.
  const double gripping =
      std::clamp(1 - 2 * acceleration / (peak_share(x[kSoftening]) * car.grip), 0.0, 1.0);
  for (const Entry entry : {kSlip, kYawRate}) {
    change[entry][kSteeringGain] = change[entry][kOffset] * turned.by_gain;
    change[entry][kLateness] = -change[entry][kOffset] * steering_rate_;
    change[entry][turned.lock] = change[entry][kOffset] * turned.by_lock *
                                 (x[kSpeed] > 4 * rolling_speed(car) ? gripping : 1);
  }

  x[kHeading] += time * (before[kYawRate] + x[kYawRate]) / 2;
  const double travel = time * (before[kSpeed] + x[kSpeed]) / 2;
  const Point course = unit((before[kHeading] + before[kSlip] + x[kHeading] + x[kSlip]) / 2);
  x[kX] += travel * course.x;
  x[kY] += travel * course.y;
  change[kHeading][kYawRate] = time;
  change[kX][kSpeed] = time * course.x;
  change[kY][kSpeed] = time * course.y;
  change[kX][kHeading] = change[kX][kSlip] = -travel * course.y;
  change[kY][kHeading] = change[kY][kSlip] = travel * course.x;
  belief_.propagate(change);
  diffuse(model, time);
  usual_slipping_ +=
      (slipping_ * slipping_ - usual_slipping_) * time / (kSlippingMemory * time_scale(car));
  slipping_ *= 1 - time / time_scale(car);
}

double OwnFilter::drive(const OwnModel& model, double time, Jacobian& change) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  // A speed loop answers the gap to the speed that it sees, so a small error there is a large one
  // in the acceleration.
  const bool loops = !std::isnan(allowed_loop_) && x[kSpeed] > rolling_speed(car);
  const double allowed = loops ? allowed_loop_ * x[kSpeed] : 0,
               seen = loops ? x[kLoopScale] * x[kSpeed] : 0;
  const double pedal =
      held_ && disturbed()
          ? 0
          : acceleration_towards(model.chassis, seen,
                                 speed_to_ask(model.chassis, allowed, command_.acceleration));
  const Entry gain = pedal > 0 ? kDriveGain : kBrakeGain;
  const double asked = pedal * std::exp(x[gain]), most = x[kBrakeShare] * told_braking_;
  const double given = std::clamp(asked, -most, car.drive_limit);
  const double unsettled = std::clamp(asked, -told_braking_, car.drive_limit) - settled_pedal_;
  settled_pedal_ += unsettled * std::min(time / (kPedalDoubt * time_scale(car)), 1.0);
  const bool backing = reverse_ || x[kSpeed] < 0;
  double acceleration = given - x[kDrag];
  // Brakes bring a car to rest, and do not then drive it the other way.
  if (!reverse_)
    acceleration = std::max(acceleration, std::min(-x[kSpeed] / time, backing ? acceleration : 0));
  if (!reverse_ && backing)
    acceleration = std::max(acceleration, -x[kSpeed] / std::max(model.chassis.braking_lag, time));
  x[kSpeed] += acceleration * time;
  if (std::abs(x[kSpeed]) < 1e-9) x[kSpeed] = 0;
  if (x[kSpeed] != 0) change[kSpeed][kDrag] = -time;
  if (x[kSpeed] > rolling_speed(car)) {
    const double settled = given * settled_pedal_ > 0 ? std::min(settled_pedal_ / given, 1.0) : 0;
    // Braking shows the gain below the brakes' most, and that most above it. Near it, it may be
    // either.
    const double doubt =
        2 * told_braking_ *
        std::max(std::sqrt(belief_.covariance[kBrakeShare][kBrakeShare]), kLeastBrakeDoubt);
    const auto likely = [&](double excess) { return std::clamp(1 + excess / doubt, 0.0, 1.0); };
    change[kSpeed][gain] = time * given * settled * settled *
                           (given < 0        ? likely(most + asked)
                            : given == asked ? 1
                                             : 0.5);
    if (loops)
      change[kSpeed][kLoopScale] =
          -time * x[kSpeed] * settled * settled *
          (given < 0        ? likely(most + asked)
           : given == asked ? 1
                            : 0) *
          std::exp(x[gain]) / (pedal > 0 ? model.chassis.speed_lag : model.chassis.braking_lag);
    if (std::max(asked, settled_pedal_) < -most / 2)
      change[kSpeed][kBrakeShare] =
          -time * told_braking_ * likely(-std::min(asked, kFadedBrakes * pedal) - most);
    belief_.diffuse(kSpeed, unsettled, time * kPedalDoubt * time_scale(car));
  }
  change[kDrag][kDrag] = -time / (kDragMemory * time_scale(car));
  x[kDrag] *= 1 + change[kDrag][kDrag];
  return acceleration;
}

void OwnFilter::corner(const OwnModel& model, double steering, double acceleration, double time,
                       Jacobian& change) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  const Tyres tyres(
      car, model.chassis,
      {std::exp(x[kFront]), std::exp(x[kRear]), x[kSoftening], 0, 0, x[kScrub], x[kRearSoftening]},
      acceleration);
  const auto [linear, across, tangent, next, turned, slowing, veering] =
      Turn(car, model.chassis, tyres,
           {.speed = x[kSpeed], .yaw_rate = x[kYawRate], .slip = x[kSlip]}, steering, time);
  x[kSpeed] -= time * x[kScrub] * slowing;
  change[kSpeed][kScrub] = -time * slowing;
  for (const int k : {0, 1}) {
    x[kSlip + k] += turned[k];
    Belief::Vector& row = change[kSlip + k];
    row[kScrub] = next.per_turning[k] * veering;
    row[kSlip] = next.per_slip[k];
    row[kYawRate] = next.per_yaw_rate[k];
    row[kFront] = next.per_front_force[k] * tangent.front * linear.front;
    row[kRear] = next.per_rear_force[k] * tangent.rear * linear.rear;
    row[kRearSoftening] = -tyres.strain * row[kRear] * linear.rear * linear.rear / 2;
    row[kSoftening] =
        row[kRearSoftening] - tyres.strain * row[kFront] * linear.front * linear.front / 2;
    row[kOffset] = next.per_front_force[k] * tangent.front * tyres.stiffness.front;
  }
}

/// How far the car may stray from the model in one time scale.
void OwnFilter::diffuse(const OwnModel& model, double time) {
  const Car& car = model.car;
  const double scale = time_scale(car);
  const double share = time / scale;
  const double speed = std::max(belief_.mean[kSpeed], car.length / scale);
  const double wild = disturbed() ? 8 : 1;
  for (const Entry axis : {kX, kY}) belief_.diffuse(axis, wild * 0.01 * car.length, share);
  belief_.diffuse(kHeading, wild * 0.002, share);
  belief_.diffuse(kSpeed, wild * 0.04 * car.grip * scale, share);
  belief_.diffuse(kDrag, 0.05 * car.grip, share);
  belief_.diffuse(kSlip, 0.03 * car.grip * scale / speed, share);
  belief_.diffuse(kYawRate, wild * 0.15 / scale, share);
  // With nothing to learn from, the doubt about a figure grows no further than it began.
  for (const Learnt& each : learnt(model)) {
    if (belief_.covariance[each.entry][each.entry] < each.spread * each.spread)
      belief_.diffuse(each.entry, each.wander, share);
  }
}

}  // namespace vecgame::detail
