#include "planner/follower.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip with which a lane change is planned to end.
constexpr double kLaneChangeGrip = 0.35;
/// The share of the grip that steering keeps for corrections, however hard the car brakes.
constexpr double kCorrectionGrip = 0.25;
constexpr double kOffsetGain = 0.4;
constexpr double kSteepestApproach = 0.45;
/// The usual share of a step for which the wheels already stand at their new angle.
constexpr double kSettledShare = 0.8;

double bounded(double value, double least, double most) {
  return std::min(std::max(value, least), most);
}

double leftover(double grip, double used) {
  return std::sqrt(std::max(grip * grip - used * used, 0.0));
}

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
          std::min({0.6 / step, 3.5 / time_scale(car), 2 * car.steering_rate / car.max_steering})),
      crawl_(0.4 * car.length * heading_gain_) {}

inline Follower::Steering Follower::steering(const Policy& policy, const Mover& mover,
                                             Knot halfway) const {
  if (!policy.line) return {};
  const Line& line = *policy.line;
  const Knot here = road_.knot(mover.place.s);
  const LanePoint& from = line[here.index];
  const LanePoint& to = line[here.index + 1];
  const Point along = moved(from.along, between(from.along, to.along), here.share);
  const double aside = mover.place.across - from.across - here.share * (to.across - from.across);
  const double error = aside - policy.shift;

  const double per_speed = 1 / std::max(mover.speed, crawl_);
  const double closing = std::min(kOffsetGain * heading_gain_ * std::abs(error),
                                  std::sqrt(2 * kLaneChangeGrip * policy.grip * std::abs(error)));
  const double approach = -std::copysign(std::min(closing * per_speed, kSteepestApproach), error);
  const double facing = dot(along, mover.course);
  const double sine = cross(along, mover.course);
  const double angle = facing > 0 ? sine : std::copysign(1.0, sine);

  const double bend = line[halfway.index].curvature * (1 - halfway.share) +
                      line[halfway.index + 1].curvature * halfway.share;
  return {bend / std::max(1 - bend * aside, 0.5), heading_gain_ * (approach - angle) * per_speed,
          facing < 0.5};
}

inline double Follower::acceleration(const Policy& policy, const Mover& mover, Knot next,
                                     double speed_cap) const {
  const double limit = value_at(*policy.speeds, next);
  const double aim = bounded(policy.pace * limit, 0, std::max(speed_cap, 0.0));
  const double eased = std::max((aim - mover.speed) * per_step_, -policy.braking * policy.grip);
  const double most = (std::min(policy.ceiling * limit, car_.top_speed) - mover.speed) * per_step_;
  return bounded(std::min(eased, most), -policy.grip, car_.drive_limit);
}

/// The bend has first call on the grip, then the brakes, then corrections, and last the engine.
inline Demand Follower::within_grip(const Policy& policy, const Mover& mover,
                                    const Steering& wanted, double acceleration) const {
  const double speed = std::max(mover.speed + acceleration * step_ / 2, 0.01 * crawl_);
  const double squared = speed * speed;
  const double for_bend = std::abs(wanted.feedforward) * squared + kCorrectionGrip * policy.grip;
  const double sideways =
      bounded(for_bend, leftover(policy.grip, std::min(acceleration, 0.0)), policy.grip);
  const double tightest = sideways / squared;
  const double curvature = bounded(wanted.feedforward + wanted.correction, -tightest, tightest);

  // The course turns by the body's yaw and by the change in slip.
  const double distance = speed * step_;
  const double yaw_per_slip = distance * per_rear_axle_;
  const double change =
      (curvature * distance - yaw_per_slip * mover.slip) / (1 + kSettledShare * yaw_per_slip);
  const double most_slip = std::min(most_slip_, tightest * car_.rear_axle);
  const double slip = bounded(bounded(mover.slip + change, -most_slip, most_slip),
                              mover.slip - slip_step_, mover.slip + slip_step_);
  const double used = squared * std::max(std::abs(curvature), std::abs(slip) * per_rear_axle_);
  const double pedals = leftover(policy.grip, std::min(used, 0.995 * policy.grip));
  return {bounded(acceleration, -pedals, pedals), slip};
}

inline void Follower::move(Demand demand, double grip, double s_per_metre, Mover& mover) const {
  const double end_speed = std::max(mover.speed + demand.acceleration * step_, 0.0);
  const double speed = (mover.speed + end_speed) / 2;
  const double distance = speed * step_;
  const double yaw_per_slip = distance * per_rear_axle_;

  // The wheels turn as fast as the steering rate and the spare grip let them, then stand.
  const double wanted = demand.slip - mover.slip;
  const double spare = leftover(grip, demand.acceleration) * step_ -
                       std::copysign(speed, wanted) * yaw_per_slip * mover.slip;
  const double reach = bounded(spare / (speed * (1 + yaw_per_slip / 2) + 1e-9), 1e-9, slip_step_);
  const double change = bounded(wanted, -reach, reach);
  const double settled = 1 - 0.5 * std::abs(change) / reach;

  const double yaw = yaw_per_slip * (mover.slip + settled * change);
  const double turn = bounded(yaw + change, -1, 1);
  const Point chord = turned(mover.course, bounded(yaw / 2 + settled * change, -1, 1));
  mover.at = moved(mover.at, chord, distance * (1 - turn * turn * (1.0 / 24)));
  mover.course = turned(mover.course, turn);
  mover.heading += yaw;
  mover.slip += change;
  mover.speed = end_speed;
  mover.place = road_.refine(mover.at, mover.place.s + distance * s_per_metre);
}

Demand Follower::advance(const Policy& policy, double speed_cap, Mover& mover) const {
  const Station& station = road_[road_.knot(mover.place.s).index];
  const double s_per_metre =
      road_.s_per_metre(station, mover.place.across) * dot(station.along, mover.course);
  const double ahead = mover.speed * step_ * s_per_metre;
  const Steering wanted = steering(policy, mover, road_.knot(mover.place.s + ahead / 2));
  if (wanted.lost) speed_cap = std::min(speed_cap, crawl_ / 2);
  const double pedal = acceleration(policy, mover, road_.knot(mover.place.s + ahead), speed_cap);
  const Demand demand = within_grip(policy, mover, wanted, pedal);
  move(demand, std::max(policy.grip, std::abs(demand.acceleration)), s_per_metre, mover);
  return demand;
}

double Follower::margin(const Mover& mover) const {
  const Knot knot = road_.knot(mover.place.s);
  const Station& from = road_[knot.index];
  const Station& to = road_[knot.index + 1];
  const Point along = moved(from.along, between(from.along, to.along), knot.share);
  const double yaw = std::min(std::abs(cross(along, mover.course) - mover.slip), 1.0);
  const double reach = (car_.length * yaw + car_.width * (1 - yaw * yaw / 2)) / 2;
  // The road curves away from under both ends of the body, towards the inside of the bend.
  const double bend = from.curvature / std::max(1 - from.curvature * mover.place.across, 0.5);
  const double sag = bend * car_.length * car_.length / 8;
  const double left = from.left + knot.share * (to.left - from.left) - mover.place.across;
  const double right = mover.place.across - from.right - knot.share * (to.right - from.right);
  return std::min(left - std::max(reach - sag, car_.width / 2),
                  right - std::max(reach + sag, car_.width / 2));
}

Control Follower::control(Demand demand) const {
  return {demand.acceleration, steering_for(car_, demand.slip * per_rear_axle_)};
}

}  // namespace vecgame::detail::planning
