#include "estimation/own_filter.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/cornering.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// In time scales.
constexpr double kLongestFilterStep = 0.08;
constexpr double kDragMemory = 3;
/// Across a longer silence the car is not followed, and the next pose is a fresh start.
constexpr double kLongestSilence = 40;

/// A pose this many deviations, and a car's width or `kDoubtedTurn`, from the estimate is a glitch,
constexpr double kDoubtedMiss = 8;
constexpr double kDoubtedTurn = 0.5;
/// unless this many come in a row: then the car has been moved.
constexpr int kMostDoubtedPoses = 3;

/// Teams know their tyres' stiffness to about this share. Both axles tend to be off together.
constexpr double kStiffnessDoubt = 0.3;
constexpr double kStiffnessCorrelation = 0.8;

}  // namespace

void OwnFilter::take(const OwnModel& model, const Reading& reading) {
  advance_to(model, reading.time);
  const double value = reading.values[0];
  if (reading.kind == Reading::kPedal) command_.acceleration = value;
  if (reading.kind == Reading::kSteering) command_.steering = value;
  if (reading.kind == Reading::kMotion) take_motion(model, value, reading.values[1]);
  if (reading.kind == Reading::kPose) take_pose(model, reading);
  Belief::Vector& x = belief_.mean;
  for (const Entry axle : {kFront, kRear}) x[axle] = std::clamp(x[axle], -1.2, 1.2);
  x[kSoftening] = std::clamp(x[kSoftening], 0.0, 0.9);
  x[kOffset] = std::clamp(x[kOffset], -model.car.max_steering / 4, model.car.max_steering / 4);
  x[kSlip] = std::clamp(x[kSlip], -1.5, 1.5);
  x[kSpeed] = std::max(x[kSpeed], 0.0);
}

void OwnFilter::start_at(const OwnModel& model, const Reading& pose) {
  const auto [x, y, heading, speed] = pose.values;
  const Car& car = model.car;
  const bool timed = !std::isnan(speed) || wheel_speed_;
  belief_.restart(kX, x, model.noise.position);
  belief_.restart(kY, y, model.noise.position);
  belief_.restart(kHeading, heading, model.noise.heading);
  belief_.restart(kSpeed, std::isnan(speed) ? wheel_speed_.value_or(0) : speed,
                  timed ? model.noise.speed : car.top_speed);
  belief_.restart(kSlip, 0, 0.05);
  belief_.restart(kYawRate, 0, 0.2 / time_scale(car));
  belief_.restart(kDrag, 0, 0.05 * car.grip);
  belief_.restart(kFront, 0, kStiffnessDoubt);
  belief_.restart(kRear, 0, kStiffnessDoubt);
  belief_.covariance[kFront][kRear] = belief_.covariance[kRear][kFront] =
      kStiffnessCorrelation * kStiffnessDoubt * kStiffnessDoubt;
  belief_.restart(kSoftening, Handling().softening, 0.3);
  belief_.restart(kOffset, 0, 0.01);
}

void OwnFilter::take_pose(const OwnModel& model, const Reading& pose) {
  const auto [x, y, heading, speed] = pose.values;
  const SensorNoise& noise = model.noise;
  const Belief::Vector& mean = belief_.mean;
  const Belief::Square& spread = belief_.covariance;
  const double unsure = std::sqrt(spread[kX][kX] + spread[kY][kY]) + noise.position;
  const double unsure_turn = std::sqrt(spread[kHeading][kHeading]) + noise.heading;
  const bool fits =
      distance({x, y}, {mean[kX], mean[kY]}) < std::max(kDoubtedMiss * unsure, model.car.width) &&
      std::abs(wrapped_angle(heading - mean[kHeading])) <
          std::max(kDoubtedMiss * unsure_turn, kDoubtedTurn);
  const bool fresh =
      !pose_time_ || pose.time - *pose_time_ > kLongestSilence * time_scale(model.car);
  if (!fresh && !fits && ++doubted_poses_ < kMostDoubtedPoses) return;
  if (fresh || !fits) {
    start_at(model, pose);
  } else {
    belief_.observe_entry(kX, x - mean[kX], noise.position);
    belief_.observe_entry(kY, y - mean[kY], noise.position);
    belief_.observe_entry(kHeading, wrapped_angle(heading - mean[kHeading]), noise.heading);
    if (!std::isnan(speed)) belief_.observe_entry(kSpeed, speed - mean[kSpeed], noise.speed);
  }
  pose_time_ = pose.time;
  doubted_poses_ = 0;
}

void OwnFilter::take_motion(const OwnModel& model, double speed, double yaw_rate) {
  wheel_speed_ = speed;
  if (!pose_time_) return;
  belief_.observe_entry(kSpeed, speed - belief_.mean[kSpeed], model.noise.speed);
  if (std::isnan(yaw_rate)) return;
  belief_.observe_entry(kYawRate, yaw_rate - belief_.mean[kYawRate], model.noise.yaw_rate);
}

void OwnFilter::advance_to(const OwnModel& model, double time) {
  const double gap = time - time_;
  if (pose_time_ && gap <= 0) return;
  time_ = time;
  const double scale = time_scale(model.car);
  if (!pose_time_ || gap > kLongestSilence * scale) {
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
  const double acceleration = std::max(command_.acceleration - x[kDrag], -x[kSpeed] / time);
  x[kSpeed] += acceleration * time;
  if (x[kSpeed] > 0) change[kSpeed][kDrag] = -time;
  change[kDrag][kDrag] = -time / (kDragMemory * time_scale(car));
  x[kDrag] *= 1 + change[kDrag][kDrag];

  if (x[kSpeed] > rolling_speed(car)) {
    corner(model, (steering_before + steering_) / 2 + x[kOffset], acceleration, time, change);
  } else {
    x[kSlip] = slip_angle(car, steering_ + x[kOffset]);
    x[kYawRate] = x[kSpeed] * path_curvature(car, steering_ + x[kOffset]);
    change[kSlip][kSlip] = change[kYawRate][kYawRate] = -1;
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

void OwnFilter::corner(const OwnModel& model, double steering, double acceleration, double time,
                       Jacobian& change) {
  const Car& car = model.car;
  Belief::Vector& x = belief_.mean;
  const TyreCurve curve{x[kSoftening]};
  const Axles grip = axle_grip(car, model.chassis, acceleration);
  const Axles stiffness = {model.chassis.front_stiffness * std::exp(x[kFront]),
                           model.chassis.rear_stiffness * std::exp(x[kRear])};
  const double bend = x[kYawRate] / x[kSpeed];
  const Axles linear = {stiffness.front * (steering - x[kSlip] - car.front_axle * bend),
                        stiffness.rear * (car.rear_axle * bend - x[kSlip])};
  const Axles tangent = {grip.front * curve.slope(linear.front),
                         grip.rear * curve.slope(linear.rear)};
  const CorneringStep next(car, model.chassis,
                           {tangent.front * stiffness.front, tangent.rear * stiffness.rear},
                           x[kSpeed], time);
  const double yaw_rate = x[kYawRate];
  for (const int k : {0, 1}) {
    x[kSlip + k] += next.per_front_force[k] * grip.front * curve.share(linear.front) +
                    next.per_rear_force[k] * grip.rear * curve.share(linear.rear) +
                    next.per_turning[k] * yaw_rate;
    Belief::Vector& row = change[kSlip + k];
    row[kSlip] = next.per_slip[k];
    row[kYawRate] = next.per_yaw_rate[k];
    row[kFront] = next.per_front_force[k] * tangent.front * linear.front;
    row[kRear] = next.per_rear_force[k] * tangent.rear * linear.rear;
    row[kSoftening] =
        -(row[kFront] * linear.front * linear.front + row[kRear] * linear.rear * linear.rear) / 2;
    row[kOffset] = next.per_front_force[k] * tangent.front * stiffness.front;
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
  // Without a bend to learn from, doubt about the tyres grows no further than it began.
  for (const Entry tyres : {kFront, kRear, kSoftening}) {
    if (belief_.covariance[tyres][tyres] > kStiffnessDoubt * kStiffnessDoubt) continue;
    belief_.diffuse(tyres, 0.01, share);
  }
  belief_.diffuse(kOffset, 0.0003, share);
}

std::optional<OwnEstimate> OwnFilter::estimate() const {
  if (!pose_time_) return std::nullopt;
  const Belief::Vector& x = belief_.mean;
  return OwnEstimate{{x[kX], x[kY], x[kHeading], x[kSpeed], steering_, x[kYawRate], x[kSlip]},
                     {std::exp(x[kFront]), std::exp(x[kRear]), x[kSoftening], x[kOffset], x[kDrag]},
                     std::sqrt(std::max(belief_.covariance[kX][kX], belief_.covariance[kY][kY])),
                     *pose_time_,
                     doubted_poses_ > 0};
}

}  // namespace vecgame::detail
