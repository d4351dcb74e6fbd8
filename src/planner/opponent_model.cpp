#include "planner/opponent_model.hpp"

#include "planner/own_actions.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of its car's grip that an opponent is credited with before it has shown more.
constexpr double kLeastGripShare = 0.6;
/// It is also credited with this many times the grip that its pace takes in a bend.
constexpr double kGripOverPace = 1.1;

// In time scales.
/// A forecast is checked after this long. Any sooner, the actions have hardly parted.
constexpr double kForecastLag = 0.45;
/// The grip in use is smoothed over this long.
constexpr double kEffortTime = 0.5;
/// A change of pace is expected to go on for this long.
constexpr double kTrendTime = 0.6;

/// With nothing to tell them apart, carrying on is likelier than any other action by this much.
constexpr double kPriorSurprise = 0.05;
/// The share of a surprise that is left a call later.
constexpr double kSurpriseMemory = 0.5;
/// A larger miss is a glitch in the sensors, and should be forgotten as soon as any other.
constexpr double kLargestMiss = 4;

/// The share of its present pace to which an opponent that lifts or brakes slows down.
constexpr double kSlowerPace = 0.7;
/// The cosine of the angle from the road beyond which an opponent goes straight on, not in lane.
constexpr double kLeastOnCourse = 0.5;
/// Cars that cannot come within this many of their lengths of each other are out of reach.
constexpr double kReachLengths = 3;
/// Where an absent opponent stands, in car lengths, so that users' objectives need no special case.
constexpr double kLongWayOff = 1e4;

}  // namespace

OpponentModel::OpponentModel(const Circuit& circuit)
    : circuit_(circuit),
      tracker_(circuit.road, circuit.opponent, circuit.settings.period),
      candidates_(circuit.road, circuit.lanes.centre.line, circuit.opponent, circuit.horizon,
                  circuit.actions(), Candidates::Owner::kOpponent),
      lag_(static_cast<std::size_t>(
          std::clamp(std::round(std::min(kForecastLag * time_scale(circuit.opponent),
                                         circuit.horizon.duration() / 2) /
                                circuit.settings.period),
                     1.0, 256.0))),
      forecasts_(lag_ * circuit.actions()),
      surprises_(circuit.actions()) {
  actions_.reserve(circuit.actions());
  reset();
}

void OpponentModel::reset(std::optional<double> s) {
  tracker_.reset(s);
  grip_ = kLeastGripShare * circuit_.opponent.grip;
  effort_ = 0;
  likeliest_ = 0;
  forecasts_made_ = 0;
}

bool OpponentModel::observe(const CarState& state, const Mover& own, const Scene& scene) {
  std::optional<Mover> mover = tracker_.locate(state);
  if (!mover) return false;
  mover->place.s = circuit_.road.same_lap(mover->place.s, own.place.s);
  estimate_motion(state, *mover);
  const bool near = can_meet(own, *mover);
  if (!near || !tracker_.before()) forecasts_made_ = 0;
  check_forecasts(mover->at);
  list_actions(*mover, near);
  pick_likeliest();
  candidates_.lay_out(*mover, actions_, scene);
  if (near) keep_forecasts();
  return true;
}

void OpponentModel::observe_nobody(const Mover& own, const Scene& scene) {
  reset();
  check_forecasts({});
  const double far = kLongWayOff * circuit_.car.length;
  const Mover nobody{
      .at = moved(own.at, own.course, -far), .course = own.course, .place = own.place};
  candidates_.stand(nobody, scene);
}

/// Steering, acceleration and the grip in use all come from the change since the last call.
void OpponentModel::estimate_motion(const CarState& state, Mover& mover) {
  const Car& car = circuit_.opponent;
  const double period = circuit_.settings.period;
  const LanePoint& lane = circuit_.lanes.centre.line[circuit_.road.knot(mover.place.s).index];
  double curvature = lane.curvature;
  acceleration_ = 0;
  if (const std::optional<CarState>& before = tracker_.before()) {
    const double speed = (before->speed + state.speed) / 2;
    const double yaw = wrapped_angle(state.heading - before->heading);
    curvature = yaw / std::max(speed * period, car.length / 100);
    acceleration_ = std::clamp((state.speed - before->speed) / period, -car.grip, car.drive_limit);
    const double effort = std::min(norm({acceleration_, speed * yaw / period}), car.grip);
    effort_ += std::min(period / (kEffortTime * time_scale(car)), 1.0) * (effort - effort_);
    grip_ = std::max(grip_, effort_);
  }
  set_slip(mover, slip_angle(car, steering_for(car, curvature)));
  const Knot knot = circuit_.road.knot(mover.place.s);
  drift_ = mover.speed * cross(direction_of(circuit_.lanes.centre.line, knot), mover.course);
}

OpponentModel::Pace OpponentModel::pace_on(const Profile& speeds, const Mover& mover) const {
  const Road& road = circuit_.road;
  const double period = circuit_.settings.period;
  const auto share = [&](double speed, double s) {
    return speed / std::max(value_at(speeds, road.knot(s)), circuit_.opponent.top_speed / 100);
  };
  const double now = share(mover.speed, mover.place.s);
  if (!tracker_.before()) return {now, now};
  const double before =
      share(mover.speed - acceleration_ * period, mover.place.s - mover.speed * period);
  const double trend = now + (now - before) / period * kTrendTime * time_scale(circuit_.opponent);
  return {now, std::clamp(trend, 0.0, std::max(now, 1.0))};
}

/// A car ahead may stop dead, so it matters from as far as the own car needs to stop after the
/// horizon. One behind matters if it could catch the own car while that brakes.
bool OpponentModel::can_meet(const Mover& own, const Mover& mover) const {
  const double time = circuit_.horizon.duration();
  const double gap = mover.place.s - own.place.s;
  const bool ahead = gap > 0;
  const Car& chaser = ahead ? circuit_.car : circuit_.opponent;
  const double speed = ahead ? own.speed : mover.speed;
  const double chase = speed * time + chaser.drive_limit * time * time / 2;
  const double reach = ahead ? chase + speed * speed / chaser.grip
                             : chase - std::min(own.speed * own.speed / (2 * circuit_.car.grip),
                                                own.speed * time / 2);
  return std::abs(gap) < std::max(reach, 0.0) + kReachLengths * circuit_.overlap();
}

void OpponentModel::list_actions(const Mover& mover, bool all) {
  const Lanes& lanes = circuit_.lanes;
  const Car& car = circuit_.opponent;
  const int count = circuit_.settings.lanes;
  const int speeds = circuit_.settings.speeds;
  const Knot knot = circuit_.road.knot(mover.place.s);
  const bool on_course = dot(lanes.centre.line[knot.index].along, mover.course) > kLeastOnCourse;
  const double easing = std::min(circuit_.horizon.step / (kTrendTime * time_scale(car)), 1.0);

  actions_.clear();
  for (int lane = 0; lane < (all ? count : 1); ++lane) {
    Policy policy{.line = &lanes.centre.line, .speeds = &lanes.centre.speeds};
    if (lane == 0) policy.shift = offset_from(lanes.centre.line, knot, mover.place.across);
    if (lane == 0 && !on_course) policy.line = nullptr;
    if (lane == 1) policy = {.line = &lanes.own[0].line, .speeds = &lanes.opponent_racing_speeds};
    if (lane > 1) {
      const double share = count > 3 ? (lane - 2.0) / (count - 3) : 0.5;
      policy.line = &lanes.own[1 + std::lround(share * (count - 2))].line;
    }
    const Pace pace = pace_on(*policy.speeds, mover);
    policy.ceiling = std::max(2 * pace.now, 2.0);  // Out of the way: its limit is only a guess.
    policy.grip = std::clamp(kGripOverPace * pace.now * pace.now * car.grip, grip_, car.grip);
    for (int speed = 0; speed < (all ? speeds : 1); ++speed) {
      Action action{policy};
      if (speed == kAsNow) {
        action.policy.pace = pace.now;
        action.final_pace = pace.trend;
        action.easing = easing;
      } else if (speed == kFaster) {
        action.policy.pace = std::max(pace.now, std::sqrt(policy.grip / car.grip));
      } else if (speed == kSlower && lane == 0) {
        action.policy.pace = 0;
        action.policy.grip = car.grip;
      } else {
        const double share = speed == kSlower ? 1 : (speed - 2.0) / (speeds - 2);
        action.policy.pace = pace.now * (1 - share * (1 - kSlowerPace));
        action.policy.braking = share;
      }
      actions_.push_back(action);
    }
  }
}

void OpponentModel::check_forecasts(Point seen) {
  const std::size_t speeds = circuit_.settings.speeds;
  const double lag = static_cast<double>(lag_) * circuit_.settings.period;
  const double worst_miss = circuit_.opponent.grip * lag * lag / 2;
  const Point* forecasts = &forecasts_[forecasts_made_ % lag_ * surprises_.size()];
  for (std::size_t j = 0; j < surprises_.size(); ++j) {
    const double prior = kPriorSurprise * ((j >= speeds) + (j % speeds != kAsNow));
    if (forecasts_made_ < lag_) {
      surprises_[j] = prior;
      continue;
    }
    const double miss = std::min(distance(forecasts[j], seen) / worst_miss, kLargestMiss);
    surprises_[j] += (1 - kSurpriseMemory) * (miss + prior - surprises_[j]);
  }
}

void OpponentModel::keep_forecasts() {
  const Horizon& horizon = circuit_.horizon;
  const double steps = static_cast<double>(lag_) * circuit_.settings.period / horizon.step;
  const std::size_t sample = std::min(static_cast<std::size_t>(steps), horizon.steps - 1);
  Point* forecasts = &forecasts_[forecasts_made_++ % lag_ * surprises_.size()];
  for (std::size_t j = 0; j < candidates_.size(); ++j) {
    const Point from = position(candidates_[j][sample]);
    const Point to = position(candidates_[j][sample + 1]);
    forecasts[j] = moved(from, between(from, to), steps - static_cast<double>(sample));
  }
}

void OpponentModel::pick_likeliest() {
  const auto end = surprises_.begin() + static_cast<std::ptrdiff_t>(actions_.size());
  const bool checks = circuit_.settings.safety.opponent_check;
  likeliest_ = checks ? std::min_element(surprises_.begin(), end) - surprises_.begin() : 0;
}

std::optional<std::size_t> OpponentModel::unruly_action() const {
  const std::size_t action = likeliest();
  if (action / circuit_.settings.speeds != 1) return std::nullopt;
  return action;
}

std::string OpponentModel::action_name(std::size_t action) const {
  const int lane = static_cast<int>(action) / circuit_.settings.speeds;
  const int speed = static_cast<int>(action) % circuit_.settings.speeds;
  if (action == 0) return "carries on";
  if (action == hardest_stop()) return "same lane, stops";
  std::string name = lane == 0 ? "same lane" : "racing line";
  if (lane > 1) name = side_lane_name(lane - 2, circuit_.settings.lanes - 2);
  if (speed == kAsNow) return name + ", same pace";
  if (speed == kSlower) return name + ", brakes";
  if (speed == kFaster) return name + ", faster";
  return name + ", lifts" + (circuit_.settings.speeds > 4 ? " " + std::to_string(speed - 2) : "");
}

}  // namespace vecgame::detail::planning
