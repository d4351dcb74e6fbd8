// How the own car's filter moves from one reading to the next.
#include "estimation/own_filter.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

// In time scales.
constexpr double kLongestFilterStep = 0.08;
constexpr double kDragMemory = 3;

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

  const Wheels turned =
      wheels(x[kSpeed] > rolling_speed(car) ? (steering_before + steering_) / 2 : steering_);
  if (x[kSpeed] > rolling_speed(car)) {
    corner(model, turned.angle, acceleration, time, change);
  } else {
    x[kSlip] = slip_angle(car, turned.angle);
    x[kYawRate] = x[kSpeed] * path_curvature(car, turned.angle);
    change[kSlip][kSlip] = change[kYawRate][kYawRate] = -1;
    change[kYawRate][kOffset] = x[kSpeed] / wheelbase(car);
  }
  for (const Entry entry : {kSlip, kYawRate}) {
    change[entry][kSteeringGain] = change[entry][kOffset] * turned.by_gain;
    change[entry][turned.lock] = change[entry][kOffset] * turned.by_lock;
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
}

double OwnFilter::drive(const OwnModel& model, double time, Jacobian& change) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  const Entry gain = command_.acceleration > 0 ? kDriveGain : kBrakeGain;
  const double asked = command_.acceleration * std::exp(x[gain]);
  const double given = std::clamp(asked, -most_braking(model.chassis, car.grip), car.drive_limit);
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
  if (x[kSpeed] > rolling_speed(car))
    change[kSpeed][gain] = time * given * (given == asked ? 1 : 0.5);
  change[kDrag][kDrag] = -time / (kDragMemory * time_scale(car));
  x[kDrag] *= 1 + change[kDrag][kDrag];
  return acceleration;
}

void OwnFilter::corner(const OwnModel& model, double steering, double acceleration, double time,
                       Jacobian& change) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  const Tyres tyres(car, model.chassis, {std::exp(x[kFront]), std::exp(x[kRear]), x[kSoftening]},
                    acceleration);
  const auto [linear, tangent, next, turned] =
      Turn(car, model.chassis, tyres,
           {.speed = x[kSpeed], .yaw_rate = x[kYawRate], .slip = x[kSlip]}, steering, time);
  for (const int k : {0, 1}) {
    x[kSlip + k] += turned[k];
    Belief::Vector& row = change[kSlip + k];
    row[kSlip] = next.per_slip[k];
    row[kYawRate] = next.per_yaw_rate[k];
    row[kFront] = next.per_front_force[k] * tangent.front * linear.front;
    row[kRear] = next.per_rear_force[k] * tangent.rear * linear.rear;
    row[kSoftening] =
        -pedal_softening(model.chassis, acceleration) *
        (row[kFront] * linear.front * linear.front + row[kRear] * linear.rear * linear.rear) / 2;
    row[kOffset] = next.per_front_force[k] * tangent.front * tyres.stiffness.front;
  }
}

/// How far the car may stray from the model in one time scale.
void OwnFilter::diffuse(const OwnModel& model, double time) {
  const Car& car = model.car;
  const double scale = time_scale(car);
  const double share = time / scale;
  const double speed = std::max(belief_.mean[kSpeed], car.length / scale);
  for (const Entry axis : {kX, kY}) belief_.diffuse(axis, 0.01 * car.length, share);
  belief_.diffuse(kHeading, 0.002, share);
  belief_.diffuse(kSpeed, 0.04 * car.grip * scale, share);
  belief_.diffuse(kDrag, 0.05 * car.grip, share);
  belief_.diffuse(kSlip, 0.03 * car.grip * scale / speed, share);
  belief_.diffuse(kYawRate, 0.15 / scale, share);
  // With nothing to learn from, the doubt about a figure grows no further than it began.
  for (const Learnt& each : learnt(model)) {
    if (belief_.covariance[each.entry][each.entry] < each.spread * each.spread)
      belief_.diffuse(each.entry, each.wander, share);
  }
}

}  // namespace vecgame::detail
