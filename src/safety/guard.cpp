#include "safety/guard.hpp"

namespace vecgame::detail::safety {
namespace {

constexpr std::size_t kMostStopWaypoints = 1025;
/// The share of the hardest stop's grip that a gentle one takes.
constexpr double kGentleGrip = 0.88;
/// A stop may wait this many time scales for a pass to be finished.
constexpr double kLongestPass = 5;

}  // namespace

Guard::Guard(const RoomToWalls& room, const CarLimits& limits,
             const std::optional<Chassis>& chassis, double first_error)
    : limits_(limits),
      first_error_(first_error),
      error_(limits.car, first_error),
      check_(room, limits.car, chassis) {
  for (std::vector<Waypoint>* stop : {&held_, &tried_, &best_}) stop->reserve(kMostStopWaypoints);
  rests_.reserve(kMostCars);
}

void Guard::drop_stop() {
  held_.clear();
  driven_.assign({});
  was_clear_ = cramped_ = false;
  breach_ = Breach::kNone;
}

void Guard::reset() {
  drop_stop();
  error_ = {limits_.car, first_error_};
}

/// From the car's place on a path: as the path goes for `delay` seconds, and then braking along it.
Trajectory Guard::stop_along(ReferencePath& path, const Situation& now, double delay,
                             Braking braking) {
  const double start = &path == &plan_ ? 0 : path.locate(now.own.state).nearest.time;
  double way = &path == &plan_ ? 0 : path.travelled();
  tried_.assign(1, path.along(way));
  tried_[0].time = 0;
  while (tried_.size() < kMostStopWaypoints && (tried_.size() == 1 || tried_.back().speed > 0)) {
    const Waypoint last = tried_.back();
    const double waiting = std::clamp(delay - last.time, 0.0, step_);
    const double sideways = last.speed * last.speed * last.curvature;
    const double most = hardest_braking(limits_, now.assumed, sideways,
                                        now.grip_scale * (braking == kHard ? 1 : kGentleGrip));
    const double going = waiting > 0 ? path.at(start + last.time + waiting).speed : last.speed;
    double speed =
        going - (step_ - waiting) * (braking == kHard ? most : std::min(most, limits_.brake));
    if (waiting < step_)
      speed = std::clamp(speed, 0.0, path.along(way + step_ * (last.speed + speed) / 2).speed);
    way += step_ * (last.speed + speed) / 2;
    Waypoint& next = tried_.emplace_back(path.along(way));
    next.time = last.time + step_;
    next.speed = speed;
  }
  return tried_;
}

/// To brake beside a car would be to drop back across its path, so a stop may first finish a pass.
double Guard::time_to_pass(Trajectory plan, const Situation& now) const {
  double last = 0;
  for (const Reach& car : now.cars) {
    const auto passed = std::ranges::find_if(plan, [&](const Waypoint& at) {
      return at.time > kLongestPass * time_scale(limits_.car) ||
             car.behind(body_at(position(at), unit(at.heading), limits_.car), at.s, at.time);
    });
    if (passed != plan.end() && passed->time <= kLongestPass * time_scale(limits_.car))
      last = std::max(last, passed->time);
  }
  return last;
}

Breach Guard::breach_of(const Outcome& held, const Situation& now) {
  const Tracking found = held_path_.locate(now.own.state);
  const double leeway = now.assumed.deviations * std::max(error(), limits_.car.width / 20);
  if (now.time - time_ > 1.5 * reaction_) return Breach::kLatePlan;
  if (now.own.state.speed - found.nearest.speed > now.assumed.own_braking * now.assumed.reaction)
    return Breach::kWeakBrakes;
  if (held.hit == Outcome::kWall || std::abs(found.offset) > leeway) return Breach::kOffPlan;
  if (held.hit == Outcome::kStanding) return Breach::kSuddenObstacle;
  const Reach& car = now.cars[held.car];
  const auto before = std::ranges::find(rests_, car.car().id, &std::pair<int, Body>::first);
  if (before == rests_.end()) return Breach::kSuddenObstacle;
  const Point facing = facing_of(before->second),
              shift = between(position(before->second), position(car.at_rest()));
  return -dot(facing, shift) > std::abs(cross(facing, shift)) ? Breach::kRivalBraked
                                                              : Breach::kRivalSwerved;
}

Guard::Verdict Guard::hand_out(Trajectory trajectory, const Situation& now, bool clear) {
  driven_.assign(trajectory);
  time_ = now.time;
  reaction_ = now.assumed.reaction;
  was_clear_ = clear;
  rests_.clear();
  for (const Reach& car : now.cars) rests_.emplace_back(car.car().id, car.at_rest());
  return {trajectory, clear, breach_};
}

Guard::Verdict Guard::admit(Trajectory plan, const Situation& now) {
  const DynamicState& own = now.own.state;
  if (!driven_.empty() && !now.own.disturbed)
    error_.measure(driven_.locate(own).offset, std::abs(own.speed) * (now.time - time_));
  step_ = plan[1].time;
  plan_.assign(plan);

  Outcome best = {.lack = kNoLimit, .sure_impact = kNoLimit}, last;
  const auto consider = [&](Trajectory stop) {
    last = check_(stop, now, error());
    const bool better = last.better_than(best);
    if (better) best = last, best_.assign(stop.begin(), stop.end());
    return better;
  };
  consider(stop_along(plan_, now, now.assumed.reaction, kGently));
  if (!best.clear()) consider(stop_along(plan_, now, now.assumed.reaction, kHard));
  if (const double delay = best.clear() ? 0 : time_to_pass(plan, now); delay > now.assumed.reaction)
    consider(stop_along(plan_, now, delay, kHard));

  cramped_ = best.cramped;
  bool admitted = true;
  if (!best.clear() && held_path_.assign(held_)) {
    admitted = !consider(stop_along(held_path_, now, kNoLimit, kHard));
    if (last.hit != Outcome::kNothing && breach_ == Breach::kNone && was_clear_)
      breach_ = breach_of(last, now);
    if (!best.clear() && consider(stop_along(held_path_, now, 0, kHard))) admitted = false;
  }
  if (!best.clear() && consider(stop_along(plan_, now, 0, kHard))) admitted = false;
  if (best.hit == Outcome::kNothing) breach_ = Breach::kNone;

  held_.swap(best_);
  if (admitted) return hand_out(plan, now, best.hit == Outcome::kNothing);
  while (held_.size() < plan.size()) held_.emplace_back(held_.back()).time += step_;
  return hand_out(held_, now, best.hit == Outcome::kNothing);
}

}  // namespace vecgame::detail::safety
