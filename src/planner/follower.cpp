#include "planner/follower.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip with which a lane change is planned to end.
constexpr double kLaneChangeGrip = 0.35;
/// The share of the grip that steering keeps for corrections, however hard the car brakes.
constexpr double kCorrectionGrip = 0.25;
/// The share that the brakes keep, however tight the bend: only they can end an excess of speed.
constexpr double kBrakingGrip = 0.3;
/// The share that is left to stop a car from running wide: what the lanes' speeds keep back.
constexpr double kRecoveryGrip = 0.1;

// The rate at which an error of heading decays is the least of three: it must not overshoot within
// a step, nor ask for more grip or quicker steering than there is.
constexpr double kHeadingGainPerStep = 0.6;
constexpr double kHeadingGainPerTimeScale = 3.5;
constexpr double kHeadingGainPerSteeringTime = 2;
/// The rate for an error of offset, as a share of that. The pair has a damping ratio near 0.8.
constexpr double kOffsetGain = 0.4;
/// At a crawl the gains act over this many car lengths, and not over a time.
constexpr double kCrawlLengths = 0.4;
/// The sine of the steepest angle at which a car makes for its lane.
constexpr double kSteepestApproach = 0.45;
/// The cosine of the angle from the road beyond which a car is turning round, not racing.
constexpr double kLeastFacing = 0.3;
/// Near a bend's centre a parallel curve is far tighter than the bend. It counts as twice at most.
constexpr double kLeastRadiusShare = 0.5;
/// The most of the grip that counts as taken by the bend, so that the pedals always have a tenth.
constexpr double kMostForBend = 0.995;
/// The usual share of a step for which the wheels already stand at their new angle.
constexpr double kSettledShare = 0.8;

double bounded(double value, double least, double most) {
  return std::min(std::max(value, least), most);
}

/// `used` never exceeds `grip`, except by rounding.
double leftover(double grip, double used) { return std::sqrt(std::abs(grip * grip - used * used)); }

/// A unit vector turned by a step's angle, which is small enough for a series.
Point turned(Point direction, double angle) {
  const double squared = angle * angle;
  const double cosine = 1 - squared * (1.0 / 2 - squared * (1.0 / 24));
  const double sine = angle * (1 - squared * (1.0 / 6 - squared * (1.0 / 120)));
  return {direction.x * cosine - direction.y * sine, direction.y * cosine + direction.x * sine};
}

}  // namespace

Follower::Follower(const Road& road, const Car& car, double step)
    : road_(road),
      car_(car),
      step_(step),
      per_step_(1 / step),
      per_rear_axle_(1 / car.rear_axle),
      most_slip_(std::sin(slip_angle(car, car.max_steering))),
      slip_step_(most_slip_ / car.max_steering * car.steering_rate * step),
      heading_gain_(
          std::min({kHeadingGainPerStep / step, kHeadingGainPerTimeScale / time_scale(car),
                    kHeadingGainPerSteeringTime * car.steering_rate / car.max_steering})),
      crawl_(kCrawlLengths * car.length * heading_gain_) {}

inline void Follower::look_ahead(Run& run) const {
  const Mover& mover = run.mover;
  const Station& station = road_[road_.knot(mover.place.s).index];
  const double facing = dot(station.along, mover.course);
  run.s_per_metre = road_.s_per_metre(station, mover.place.across) * facing;
  if (facing < kLeastFacing && run.policy.line) run.speed_cap = std::min(run.speed_cap, crawl_ / 2);
}

inline void Follower::steer(Run& run) const {
  const Policy& policy = run.policy;
  const Mover& mover = run.mover;
  if (!policy.line) return;
  const Line& line = *policy.line;
  const Knot here = road_.knot(mover.place.s);
  const double aside = offset_from(line, here, mover.place.across);
  const double error = aside - policy.shift;

  const double per_speed = 1 / std::max(mover.speed, crawl_);
  const double closing = std::min(kOffsetGain * heading_gain_ * std::abs(error),
                                  std::sqrt(2 * kLaneChangeGrip * policy.grip * std::abs(error)));
  const double approach = -std::copysign(std::min(closing * per_speed, kSteepestApproach), error);
  const Point along = direction_of(line, here);
  const double sine = cross(along, mover.course);
  const double angle = dot(along, mover.course) > 0 ? sine : std::copysign(1.0, sine);

  const Knot halfway = road_.knot(mover.place.s + mover.speed * step_ / 2 * run.s_per_metre);
  const double bend = line[halfway.index].curvature * (1 - halfway.share) +
                      line[halfway.index + 1].curvature * halfway.share;
  run.steering = {bend / std::max(1 - bend * aside, kLeastRadiusShare),
                  heading_gain_ * (approach - angle) * per_speed};
}

inline void Follower::press_pedals(Run& run) const {
  const Policy& policy = run.policy;
  const double speed = run.mover.speed;
  const Knot next = road_.knot(run.mover.place.s + speed * step_ * run.s_per_metre);
  const double limit = value_at(*policy.speeds, next);
  const double aim = std::min(policy.pace * limit, run.speed_cap);
  const double eased = std::max((aim - speed) * per_step_, -policy.braking * policy.grip);
  const double most = (std::min(policy.ceiling * limit, car_.top_speed) - speed) * per_step_;
  run.demand.acceleration = bounded(std::min(eased, most), -policy.grip, car_.drive_limit);
}

/// The bend has first call on the grip, then the brakes, then corrections, and last the engine.
/// Brakes and corrections each keep a least share.
inline void Follower::share_grip(Run& run) const {
  const double grip = run.policy.grip;
  const double acceleration = run.demand.acceleration;
  const double speed = std::max(run.mover.speed + acceleration * step_ / 2, 0.01 * crawl_);
  const double squared = speed * speed;
  const double for_bend = std::abs(run.steering.feedforward) * squared + kCorrectionGrip * grip;
  const double braking = (acceleration - std::abs(acceleration)) / 2;
  const double all_it_may = leftover(grip, std::max(braking, -kBrakingGrip * grip));
  const double tightest = bounded(for_bend, leftover(grip, braking), all_it_may) / squared;
  const double curvature =
      bounded(run.steering.feedforward + run.steering.correction, -tightest, tightest);

  // The course turns by the body's yaw and by the change in slip.
  const double distance = speed * step_;
  const double yaw_per_slip = distance * per_rear_axle_;
  const double before = run.mover.slip;
  const double change =
      (curvature * distance - yaw_per_slip * before) / (1 + kSettledShare * yaw_per_slip);
  const double most_slip = std::min(most_slip_, tightest * car_.rear_axle);
  const double slip = bounded(bounded(before + change, -most_slip, most_slip), before - slip_step_,
                              before + slip_step_);
  const double used = squared * std::max(std::abs(curvature), std::abs(slip) * per_rear_axle_);
  const double pedals = leftover(grip, std::min(used, kMostForBend * grip));
  run.demand = {bounded(acceleration, -pedals, pedals), slip};
}

/// The wheels turn as fast as the steering rate and the spare grip let them.
inline void Follower::limit_ramp(Run& run) const {
  const Mover& mover = run.mover;
  const double speed = std::max(mover.speed + run.demand.acceleration * step_ / 2, 1e-9);
  const double yaw_per_slip = speed * step_ * per_rear_axle_;
  const double spare =
      leftover(run.policy.grip, run.demand.acceleration) * step_ -
      std::copysign(speed, run.demand.slip - mover.slip) * yaw_per_slip * mover.slip;
  run.ramp = bounded(spare / (speed * (1 + yaw_per_slip / 2)), 1e-9, slip_step_);
}

inline void Follower::move(Run& run) const {
  Mover& mover = run.mover;
  const double end_speed = std::max(mover.speed + run.demand.acceleration * step_, 0.0);
  const double distance = (mover.speed + end_speed) / 2 * step_;
  const double change = bounded(run.demand.slip - mover.slip, -run.ramp, run.ramp);
  const double settled = change * (1 - 0.5 * std::abs(change) / run.ramp);

  const double yaw = bounded(distance * per_rear_axle_ * (mover.slip + settled), -1, 1);
  const Point chord = turned(mover.course, yaw / 2 + settled);
  mover.at = moved(mover.at, chord, distance * (1 - yaw * yaw * (1.0 / 24)));
  mover.course = turned(mover.course, yaw + change);
  mover.heading += yaw;
  mover.slip += change;
  mover.speed = end_speed;
  mover.place.s += distance * run.s_per_metre;
}

// Each stage is a chain of divisions and roots. A loop for each lets the processor work on
// several runs at once, which is three times as fast as a whole step for each run in turn.
void Follower::advance(std::span<Run> runs) const {
  for (Run& run : runs) look_ahead(run);
  for (Run& run : runs) steer(run);
  for (Run& run : runs) press_pedals(run);
  for (Run& run : runs) share_grip(run);
  for (Run& run : runs) limit_ramp(run);
  for (Run& run : runs) move(run);
  for (Run& run : runs) run.mover.place = road_.refine(run.mover.at, run.mover.place.s);
}

double Follower::margin(const Mover& mover) const {
  const Knot knot = road_.knot(mover.place.s);
  const Station& from = road_[knot.index];
  const Station& to = road_[knot.index + 1];
  const Point along = moved(from.along, between(from.along, to.along), knot.share);
  const double yaw = std::min(std::abs(cross(along, mover.course) - mover.slip), 1.0);
  const double reach = (car_.length * yaw + car_.width * (1 - yaw * yaw / 2)) / 2;
  // The road curves away from under both ends of the body, towards the inside of the bend.
  const double bend =
      from.curvature / std::max(1 - from.curvature * mover.place.across, kLeastRadiusShare);
  const double sag = bend * car_.length * car_.length / 8;
  const double left = from.left + knot.share * (to.left - from.left) - mover.place.across;
  const double right = mover.place.across - from.right - knot.share * (to.right - from.right);
  return std::min(left - std::max(reach - sag, car_.width / 2),
                  right - std::max(reach + sag, car_.width / 2));
}

double Follower::final_margin(const Run& run) const {
  Mover mover = run.mover;
  const Line& line = *run.policy.line;
  const Knot knot = road_.knot(mover.place.s);
  const double drift = mover.speed * cross(direction_of(line, knot), mover.course);
  const bool running_wide = drift * offset_from(line, knot, mover.place.across) > 0;
  if (running_wide) mover.place.across += drift * std::abs(drift) / (2 * kRecoveryGrip * car_.grip);
  return margin(mover);
}

Control Follower::control(Demand demand) const {
  return {demand.acceleration, steering_for(car_, demand.slip * per_rear_axle_)};
}

}  // namespace vecgame::detail::planning
