#include "planner/follower.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of the grip that is left to stop a car from running wide: what the lanes' speeds keep
/// back.
constexpr double kRecoveryGrip = 0.1;

// The rate at which an error of heading decays is the least of three: it must not overshoot within
// a step, nor ask for more grip or quicker steering than there is.
constexpr double kHeadingGainPerStep = 0.6;
constexpr double kHeadingGainPerTimeScale = 3.5;
constexpr double kHeadingGainPerSteeringTime = 2;
/// At a crawl the gains act over this many car lengths, and not over a time.
constexpr double kCrawlLengths = 0.4;
/// The cosine of the angle from the road beyond which a car is turning round, not racing.
constexpr double kLeastFacing = 0.3;
/// Near a bend's centre a parallel curve is far tighter than the bend. It counts as twice at most.
constexpr double kLeastRadiusShare = 0.5;

MotionRule motion_rule(const Car& car, double step) {
  const double most_slip = std::sin(slip_angle(car, car.max_steering));
  const double heading_gain =
      std::min({kHeadingGainPerStep / step, kHeadingGainPerTimeScale / time_scale(car),
                kHeadingGainPerSteeringTime * car.steering_rate / car.max_steering});
  return {.step = step,
          .rear_axle = car.rear_axle,
          .most_slip = most_slip,
          .slip_step = most_slip / car.max_steering * car.steering_rate * step,
          .heading_gain = heading_gain,
          .crawl = kCrawlLengths * car.length * heading_gain};
}

}  // namespace

Follower::Follower(const Road& road, const Car& car, double step)
    : road_(road), car_(car), rule_(motion_rule(car, step)), per_step_(1 / step) {}

inline void Follower::look_ahead(Run& run) const {
  const Mover& mover = run.mover;
  const Station& station = road_[run.knot.index];
  const double facing = dot(station.along, mover.course);
  run.s_per_metre = road_.s_per_metre(station, mover.place.across) * facing;
  if (facing < kLeastFacing && run.policy.line) {
    run.speed_cap = std::min(run.speed_cap, rule_.crawl / 2);
  }
}

inline void Follower::sight_line(const Run& run, std::size_t i) {
  const Mover& mover = run.mover;
  if (!run.policy.line) {
    motions_.error[i] = motions_.angle[i] = motions_.bend[i] = 0;
    return;
  }
  const Line& line = *run.policy.line;
  const double aside = offset_from(line, run.knot, mover.place.across);
  const Point along = direction_of(line, run.knot);
  const double sine = cross(along, mover.course);
  const Knot halfway = road_.knot(mover.place.s + mover.speed * rule_.step / 2 * run.s_per_metre);
  const double bend = line[halfway.index].curvature * (1 - halfway.share) +
                      line[halfway.index + 1].curvature * halfway.share;
  motions_.error[i] = aside - run.policy.shift;
  motions_.angle[i] = dot(along, mover.course) > 0 ? sine : std::copysign(1.0, sine);
  motions_.bend[i] = bend / std::max(1 - bend * aside, kLeastRadiusShare);
}

inline void Follower::press_pedals(const Run& run, std::size_t i) {
  const Policy& policy = run.policy;
  const Mover& mover = run.mover;
  const Knot next = road_.knot(mover.place.s + mover.speed * rule_.step * run.s_per_metre);
  const double limit = value_at(*policy.speeds, next);
  const double aim = std::min(policy.pace * limit, run.speed_cap);
  const double eased = std::max((aim - mover.speed) * per_step_, -policy.braking * policy.grip);
  const double most = (std::min(policy.ceiling * limit, car_.top_speed) - mover.speed) * per_step_;
  motions_.acceleration[i] =
      std::min(std::max(std::min(eased, most), -policy.grip), car_.drive_limit);
}

inline void Follower::hand_over(const Run& run, std::size_t i) {
  motions_.grip[i] = run.policy.grip;
  motions_.course_x[i] = run.mover.course.x;
  motions_.course_y[i] = run.mover.course.y;
  motions_.slip[i] = run.mover.slip;
  motions_.speed[i] = run.mover.speed;
}

inline void Follower::take_back(Run& run, std::size_t i) const {
  Mover& mover = run.mover;
  run.demand = {motions_.acceleration[i], motions_.wanted_slip[i]};
  mover.at = {mover.at.x + motions_.moved_x[i], mover.at.y + motions_.moved_y[i]};
  mover.course = {motions_.course_x[i], motions_.course_y[i]};
  mover.heading += motions_.yaw[i];
  mover.slip = motions_.slip[i];
  mover.speed = motions_.speed[i];
  mover.place.s += motions_.distance[i] * run.s_per_metre;
}

// A loop for each stage lets the processor work on several runs at once.
void Follower::advance(std::span<Run> all_runs) {
  for (std::size_t first = 0; first < all_runs.size(); first += Motions::kMost) {
    const auto runs = all_runs.subspan(first, std::min(Motions::kMost, all_runs.size() - first));
    for (Run& run : runs) look_ahead(run);
    for (std::size_t i = 0; i < runs.size(); ++i) sight_line(runs[i], i);
    for (std::size_t i = 0; i < runs.size(); ++i) press_pedals(runs[i], i);
    for (std::size_t i = 0; i < runs.size(); ++i) hand_over(runs[i], i);
    // Spare lanes hold a car at rest, which cannot drift into slow or unbounded numbers.
    for (std::size_t i = runs.size(); i % Motions::kBlock != 0; ++i) hand_over({}, i);
    steer_and_move(rule_, runs.size(), motions_);
    for (std::size_t i = 0; i < runs.size(); ++i) take_back(runs[i], i);
    for (Run& run : runs) run.mover.place = road_.refine(run.mover.at, run.mover.place.s);
    for (Run& run : runs) run.knot = road_.knot(run.mover.place.s);
  }
}

double Follower::margin(const Mover& mover, Knot knot) const {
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
  const Knot knot = run.knot;
  const double drift = mover.speed * cross(direction_of(line, knot), mover.course);
  const bool running_wide = drift * offset_from(line, knot, mover.place.across) > 0;
  if (running_wide) mover.place.across += drift * std::abs(drift) / (2 * kRecoveryGrip * car_.grip);
  return margin(mover, knot);
}

Control Follower::control(Demand demand) const {
  return {demand.acceleration, steering_for(car_, demand.slip * (1 / car_.rear_axle))};
}

}  // namespace vecgame::detail::planning
