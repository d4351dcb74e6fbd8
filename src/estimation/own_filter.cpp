// What the own car's filter makes of each reading. own_motion.cpp has how it moves between them.
#include "estimation/own_filter.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

/// A pose this many deviations from the estimate, and a car's width or `kDoubtedTurn`, is a glitch,
constexpr double kDoubtedMiss = 8;
constexpr double kDoubtedTurn = 0.5;
/// unless this many come in a row and no scan speaks against them: then the car has been moved.
constexpr int kMostDoubted = 3;
/// For this many time scales after a scan has fitted, a pose counts as this many times as noisy. A
/// localiser's errors last, so that many of its poses say little more than one.
constexpr double kFitLasts = 1.5, kPoseBesideFit = 6;
/// Both axles' stiffnesses tend to be off together.
constexpr double kStiffnessCorrelation = 0.8;
/// The share of a fit's unexplained miss, squared, that goes into the doubt about the position.
constexpr double kBumpShare = 0.25;
/// Time scales for which a disturbance lasts, and between the copies of what has been learnt.
constexpr double kDisturbance = 2;
/// No tyre or motor accounts for a gyro that is this many deviations out, or for this share of the
/// grip in drag.
constexpr double kJolt = 5, kMostDrag = 0.3;
/// A floor has changed once a softening that is this much higher explains the readings better by
/// this log-likelihood, and by this many times what ordinary laps give.
constexpr double kFloorChange = 0.4, kSlipping = 1.5, kOverUsual = 5;

}  // namespace

std::array<OwnFilter::Learnt, OwnFilter::kEntries - OwnFilter::kFront> OwnFilter::learnt(
    const OwnModel& model) {
  const double lock = model.car.max_steering, offset = model.chassis.steering_offset;
  return {{{kFront, "log_front_stiffness", 0, 0.3, -1.2, 1.2, 0.01},
           {kRear, "log_rear_stiffness", 0, 0.3, -1.2, 1.2, 0.01},
           {kSoftening, "softening", kUsualTyres.softening, 0.35, 0, 4, 0.015, 0.8},
           {kOffset, "steering_offset", offset, 0.02, offset - lock / 4, offset + lock / 4, 0.0003},
           {kSteeringGain, "log_steering_gain", 0, 0.06, -0.5, 0.4, 0.001},
           {kLeftLock, "left_lock", 1.3 * lock, 0.25 * lock, 0.4 * lock, 2 * lock, 0.001},
           {kRightLock, "right_lock", 1.3 * lock, 0.25 * lock, 0.4 * lock, 2 * lock, 0.001},
           {kDriveGain, "log_drive_gain", 0, 0.25, -1.2, 0.7, 0.005},
           {kBrakeGain, "log_brake_gain", 0, 0.5, -2, 0.7, 0.01},
           {kWheelScale, "wheel_scale", 1, 0.06, 0.7, 1.4, 0.001},
           {kGyroBias, "gyro_bias", 0, 0.04, -1, 1, 0.012, 1},
           {kPoseDelay, "pose_delay", 0, 0.02, -0.1, 0.3, 0.001},
           {kBrakeShare, "brake_share", 1, 0.5, 0.03, 1, 0.01, 0.5},
           {kLidarTurn, "lidar_turn", 0, 0.025, -0.3, 0.3, 0.0003},
           {kLateness, "lateness", 0, 0.02, 0, 0.15, 0.0003},
           {kLoopScale, "loop_scale", 1, 0.03, 0.8, 1.2, 0.0005},
           {kScrub, "scrub", kUsualTyres.scrub, 0.4, 0, 1.1, 0.002},
           {kRearSoftening, "rear_softening", 0, 0.12, -0.5, 0.5, 0.001}}};
}

OwnFilter::OwnFilter(const OwnModel& model)
    : most_steering_(model.car.max_steering),
      told_gain_(model.chassis.steering_gain),
      told_offset_(model.chassis.steering_offset),
      told_braking_(most_braking(model.chassis, model.car.grip)) {
  for (const Learnt& each : learnt(model)) belief_.restart(each.entry, each.usual, each.spread);
  Belief::Square& spread = belief_.covariance;
  spread[kFront][kRear] = spread[kRear][kFront] = kStiffnessCorrelation * spread[kFront][kFront];
  older_ = newer_ = copy();
}

void OwnFilter::tell(const OwnModel& model, Lessons& lessons) const {
  for (const Learnt& each : learnt(model))
    lessons[each.name] = {belief_.mean[each.entry],
                          std::sqrt(belief_.covariance[each.entry][each.entry])};
}

void OwnFilter::recall(const OwnModel& model, const Lessons& lessons) {
  for (const Learnt& each : learnt(model)) {
    const auto found = lessons.find(each.name);
    if (found == lessons.end() || found->second.size() != 2) continue;
    belief_.restart(each.entry, std::clamp(found->second[0], each.least, each.most),
                    std::clamp(found->second[1], each.overnight * each.spread, each.spread));
  }
  older_ = newer_ = copy();
}

OwnFilter::Copy OwnFilter::copy() const {
  Copy now;
  for (std::size_t entry = kFront; entry < kEntries; ++entry) {
    now.mean[entry - kFront] = belief_.mean[entry];
    now.variance[entry - kFront] = belief_.covariance[entry][entry];
  }
  return now;
}

void OwnFilter::disturb(const OwnModel& model) {
  if (!disturbed()) {
    belief_.diffuse(kSpeed, belief_.mean[kSpeed] / 2, 1);
    belief_.diffuse(kYawRate, 0.5 / time_scale(model.car), 1);
  }
  belief_.restart(kDrag, 0, 0.05 * model.car.grip);
  disturbed_until_ = time_ + kDisturbance * time_scale(model.car);
}

/// Wheels that lock seem to stop the car too, but then its place does not bear them out.
void OwnFilter::mind_miss(const OwnModel& model, double unexplained) {
  if (unexplained > (held_ || trust_.doubted_wheels > 0 ? 0 : model.car.width / 4)) disturb(model);
}

/// `pull` and `weight` are the slope and the curvature of a reading's log-likelihood by the
/// softening. Readings that keep pulling one way show that the floor has changed, and then what was
/// known of it is in doubt again.
void OwnFilter::mind_floor(double pull, double weight) {
  slipping_ = disturbed()
                  ? 0
                  : std::max(slipping_ + kFloorChange * (pull - kFloorChange * weight / 2), 0.0);
  if (slipping_ < std::max(kOverUsual * std::sqrt(usual_slipping_), kSlipping)) return;
  slipping_ = 0;
  belief_.diffuse(kSoftening, kFloorChange, 1);
  belief_.mean[kSoftening] += kFloorChange;
}

/// A disturbance is noticed some time after it begins, so the older copy is the one to go back to.
void OwnFilter::keep_lessons(const OwnModel& model) {
  if (std::abs(belief_.mean[kDrag]) > kMostDrag * model.car.grip) disturb(model);
  if (disturbed()) {
    for (std::size_t entry = kFront; entry < kEntries; ++entry)
      belief_.restart(entry, older_.mean[entry - kFront],
                      std::sqrt(older_.variance[entry - kFront]));
    newer_ = older_;
    noted_at_ = time_;
  } else if (time_ > noted_at_ + kDisturbance * time_scale(model.car)) {
    older_ = std::exchange(newer_, copy());
    noted_at_ = time_;
  }
}

void OwnFilter::take(const OwnModel& model, const Reading& reading) {
  advance_to(model, reading.time);
  Belief::Vector& x = belief_.mean;
  const bool backing = reverse_ || x[kSpeed] < 0;
  const auto& values = reading.values;
  const double softening = x[kSoftening], variance = belief_.covariance[kSoftening][kSoftening];
  switch (reading.kind) {
    case Reading::kPedal:
      command_.acceleration = values[0];
      reverse_ = values[1] != 0;
      held_ = values[2] != 0;
      allowed_loop_ = values[3];
      return;
    case Reading::kSteering:
      command_.steering = values[0];
      allowed_lateness_ = values[1];
      return;
    case Reading::kMotion:
      take_wheels(model, values[0]);
      if (!std::isnan(values[1])) take_gyro(model, values[1]);
      break;
    case Reading::kFit:
      take_fit(model, reading);
      break;
    case Reading::kPose:
      take_pose(model, reading);
  }
  const double narrowed = belief_.covariance[kSoftening][kSoftening];
  mind_floor((x[kSoftening] - softening) / narrowed, 1 / narrowed - 1 / variance);
  keep_lessons(model);
  for (const Learnt& each : learnt(model))
    x[each.entry] = std::clamp(x[each.entry], each.least, each.most);
  x[kSlip] = std::clamp(x[kSlip], -1.5, 1.5);
  if (!backing) x[kSpeed] = std::max(x[kSpeed], 0.0);
}

void OwnFilter::start_at(const OwnModel& model, Point at, double heading, double speed) {
  const Car& car = model.car;
  const bool timed = !std::isnan(speed) || wheel_speed_;
  const double found = std::isnan(speed) ? wheel_speed_.value_or(0) : speed;
  // A car that is found on the move was steered there by commands that the filter never saw.
  const bool rolls = found > rolling_speed(car);
  if (located() || rolls) disturb(model);
  belief_.restart(kX, at.x, model.noise.position);
  belief_.restart(kY, at.y, model.noise.position);
  belief_.restart(kHeading, heading, model.noise.heading);
  belief_.restart(kSpeed, found,
                  timed ? model.noise.speed + belief_.mean[kSpeed] / 10 : car.top_speed);
  belief_.restart(kSlip, 0, 0.05);
  belief_.restart(kYawRate, gyro_, 0.2 / time_scale(car));
  if (rolls && !located()) steering_ = command_.steering = steering_for(car, gyro_ / found);
  belief_.restart(kDrag, 0, 0.05 * car.grip);
}

double OwnFilter::located_at() const {
  return std::max(trust_.pose_time.value_or(-INFINITY), trust_.fit_time.value_or(-INFINITY));
}

double OwnFilter::position_error() const {
  return std::sqrt(std::max(belief_.covariance[kX][kX], belief_.covariance[kY][kY]));
}

bool OwnFilter::scans_fit(const OwnModel& model) const {
  return trust_.fit_time && time_ - *trust_.fit_time < kFitLasts * time_scale(model.car);
}

/// `least` is in car widths.
bool OwnFilter::agrees(const OwnModel& model, Point at, double heading, double noise,
                       double least) const {
  const Belief::Vector& mean = belief_.mean;
  const Belief::Square& spread = belief_.covariance;
  const double unsure = std::sqrt(spread[kX][kX] + spread[kY][kY]) + noise;
  const double unsure_turn = std::sqrt(spread[kHeading][kHeading]) + model.noise.heading;
  return distance(at, {mean[kX], mean[kY]}) <
             std::max(kDoubtedMiss * unsure, least * model.car.width) &&
         std::abs(wrapped_angle(heading - mean[kHeading])) <
             std::max(kDoubtedMiss * unsure_turn, kDoubtedTurn);
}

/// A localiser that has hung gives its last pose again and again. No car stops as abruptly as that.
bool OwnFilter::freezes(const OwnModel& model, const Reading& pose) {
  const Point at = {pose.values[0], pose.values[1]};
  const double jitter = 4 * model.noise.position, moved = distance(at, spot_);
  if (!located() || moved > jitter) {
    spot_ = at;
    travelled_ = 0;
    least_speed_ = std::abs(belief_.mean[kSpeed]);
    return trust_.frozen = false;
  }
  trust_.frozen = trust_.frozen || travelled_ > 2.5 * jitter;
  // An exact repeat from a car that moves is old news, whether or not more are to follow.
  return trust_.frozen || (moved == 0 && travelled_ > 0 && least_speed_ > rolling_speed(model.car));
}

void OwnFilter::take_pose(const OwnModel& model, const Reading& pose) {
  if (pose.values[4] == 0 && freezes(model, pose)) return;
  const Belief::Vector& x = belief_.mean;
  const Point velocity = moved({}, unit(x[kHeading] + x[kSlip]), x[kSpeed]);
  const Point at = moved({pose.values[0], pose.values[1]}, velocity, x[kPoseDelay]);
  const double heading = pose.values[2] + x[kYawRate] * x[kPoseDelay],
               speed = reverse_ || x[kSpeed] < 0 ? pose.values[3] : std::abs(pose.values[3]);
  const SensorNoise& noise = model.noise;
  const bool fresh = pose.time - located_at() > kLongestSilence * time_scale(model.car),
             checked = scans_fit(model);
  const bool fits = !fresh && agrees(model, at, heading, noise.position, 1);
  const bool hint = pose.values[4] != 0;
  if (!hint && !fresh && !fits && (++trust_.doubted_poses < kMostDoubted || checked)) return;
  if (fits) {
    const double times = checked ? kPoseBesideFit : 1;
    if (!checked && !hint)
      mind_miss(model, distance(at, {x[kX], x[kY]}) - 4 * (noise.position + position_error()));
    const Belief::Vector before = x;
    const auto observe = [&](Entry entry, double miss, double rate, double deviation) {
      // Only a scan can show that poses are late.
      const double lag = checked ? -rate : 0;
      belief_.observe_sum(
          {{entry, 1}, {kPoseDelay, lag}},
          miss - (x[entry] - before[entry]) - lag * (x[kPoseDelay] - before[kPoseDelay]),
          times * deviation);
    };
    observe(kX, at.x - before[kX], velocity.x, noise.position);
    observe(kY, at.y - before[kY], velocity.y, noise.position);
    observe(kHeading, wrapped_angle(heading - before[kHeading]), before[kYawRate], noise.heading);
    if (!std::isnan(speed)) belief_.observe_entry(kSpeed, speed - x[kSpeed], times * noise.speed);
  } else {
    start_at(model, at, heading, speed);
    for (const Entry entry : {kX, kY, kHeading})
      belief_.diffuse(entry, hint ? (entry == kHeading ? 0.1 : model.car.length / 3) : 0, 1);
  }
  trust_.pose_time = pose.time;
  trust_.doubted_poses = 0;
}

void OwnFilter::take_fit(const OwnModel& model, const Reading& fit) {
  const auto [x, y, facing, axis, weak, strong, turn, learns_mount] = fit.values;
  const Belief::Vector& mean = belief_.mean;
  const double heading = facing - learns_mount * mean[kLidarTurn];
  if (!located()) return;
  const double off_weakly = dot(unit(axis), between({mean[kX], mean[kY]}, {x, y}));
  const Point firmly = moved({x, y}, unit(axis), weak > 5 * strong ? -off_weakly : 0);
  if (!agrees(model, firmly, heading, strong, 0.5)) {
    if (++trust_.doubted_fits < kMostDoubted) return;
    start_at(model, {x, y}, heading, mean[kSpeed]);
  }
  for (const auto& [way, error] :
       {std::pair(unit(axis), weak), {unit(axis + std::numbers::pi / 2), strong}}) {
    const double miss = dot(way, between({mean[kX], mean[kY]}, {x, y}));
    // A real car is bumped and lifted, as no model foresees. A miss that noise cannot explain shows
    // it.
    const double unexplained = std::abs(miss) - 2 * (error + position_error());
    mind_miss(model, unexplained);
    for (const Entry entry : {kX, kY})
      belief_.diffuse(entry, std::max(unexplained, 0.0), kBumpShare);
    belief_.observe_sum({{kX, way.x}, {kY, way.y}}, miss, error);
  }
  belief_.observe_sum({{kHeading, 1}, {kLidarTurn, learns_mount}},
                      wrapped_angle(facing - learns_mount * mean[kLidarTurn] - mean[kHeading]),
                      turn);
  trust_.fit_time = fit.time;
  trust_.doubted_fits = 0;
}

void OwnFilter::take_gyro(const OwnModel& model, double yaw_rate) {
  gyro_ = yaw_rate - belief_.mean[kGyroBias];
  if (!located()) return;
  const double miss = gyro_ - belief_.mean[kYawRate];
  const double unsure = std::sqrt(belief_.covariance[kYawRate][kYawRate]) + model.noise.yaw_rate;
  if (std::abs(miss) > kJolt * unsure) disturb(model);
  belief_.observe_sum({{kYawRate, 1}, {kGyroBias, 1}}, miss, model.noise.yaw_rate);
}

void OwnFilter::take_wheels(const OwnModel& model, double speed) {
  const Belief::Vector& x = belief_.mean;
  const double noise = model.noise.speed;
  // Wheels that turn backwards while the car is driven forwards are wired the wrong way round.
  const bool backward = wheel_sign_ * speed < -2 * noise && !reverse_ && x[kSpeed] >= 0;
  backward_wheels_ = backward && command_.acceleration > 0 ? backward_wheels_ + 1 : 0;
  if (backward_wheels_ == kMostDoubted) wheel_sign_ = -wheel_sign_, backward_wheels_ = 0;
  if (backward) return;
  wheel_speed_ = wheel_sign_ * speed / x[kWheelScale];
  if (!located()) return;
  const bool rolls = std::abs(speed) > rolling_speed(model.car);
  if (held_ && rolls) disturb(model);
  const double miss =
      wheel_sign_ * speed - x[kWheelScale] * x[kSpeed] * wheel_share(x[kScrub], x[kSlip]);
  const double unsure = noise + std::sqrt(belief_.covariance[kSpeed][kSpeed]);
  // Wheels lock and spin, and then say nothing about the car.
  const bool fits = std::abs(miss) < 3 * unsure + 0.12 * std::abs(x[kSpeed]);
  trust_.doubted_wheels = fits ? 0 : trust_.doubted_wheels + 1;
  if (!fits) return;
  belief_.observe_sum({{kSpeed, x[kWheelScale]}, {kWheelScale, rolls ? x[kSpeed] : 0}}, miss,
                      noise);
  least_speed_ = std::max(least_speed_, std::abs(speed) * 0.7 - 3 * noise);
}

std::optional<OwnEstimate> OwnFilter::estimate() const {
  if (!located()) return std::nullopt;
  const Belief::Vector& x = belief_.mean;
  const double expected = told_gain_ * steering_ + told_offset_;
  return OwnEstimate{{x[kX], x[kY], x[kHeading], x[kSpeed], expected, x[kYawRate], x[kSlip]},
                     handling(),
                     position_error(),
                     located_at(),
                     trust_.doubted_poses > 0,
                     disturbed()};
}

Handling OwnFilter::handling() const {
  const Belief::Vector& x = belief_.mean;
  return {std::exp(x[kFront]),
          std::exp(x[kRear]),
          x[kSoftening],
          wheels(steering_).angle - (told_gain_ * steering_ + told_offset_),
          x[kDrag],
          x[kScrub],
          x[kRearSoftening]};
}

Flaws OwnFilter::flaws() const {
  const Belief::Vector& x = belief_.mean;
  const double gain = told_gain_ * std::exp(x[kSteeringGain]);
  return {wheel_sign_ * x[kWheelScale],
          x[kGyroBias],
          x[kPoseDelay],
          gain,
          x[kOffset],
          wheels(most_steering_).angle,
          -wheels(-most_steering_).angle,
          std::exp(x[kDriveGain]),
          std::exp(x[kBrakeGain]),
          x[kLateness],
          x[kBrakeShare] * told_braking_,
          x[kLidarTurn],
          x[kLoopScale],
          std::sqrt(belief_.covariance[kSoftening][kSoftening]),
          std::sqrt(belief_.covariance[kBrakeShare][kBrakeShare]) * told_braking_};
}

}  // namespace vecgame::detail
