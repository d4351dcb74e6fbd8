#include "planner/prediction/opponent_model.hpp"

#include "planner/rollout/own_actions.hpp"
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

OpponentModel::OpponentModel(const Setup& setup)
    : setup_(setup),
      locator_(setup.road, setup.opponent, setup.settings.period),
      candidates_(setup.road, setup.lanes.centre.line, setup.opponent, setup.horizon,
                  setup.actions(), Candidates::Owner::kOpponent),
      lag_(static_cast<std::size_t>(
          std::clamp(std::round(std::min(kForecastLag * time_scale(setup.opponent),
                                         setup.horizon.duration() / 2) /
                                setup.settings.period),
                     1.0, 256.0))),
      forecasts_(lag_ * setup.actions()),
      surprises_(setup.actions()) {
  actions_.reserve(setup.actions());
  reset();
}

void OpponentModel::reset(std::optional<double> s) {
  locator_.reset(s);
  grip_ = kLeastGripShare * setup_.opponent.grip;
  effort_ = 0;
  likeliest_ = 0;
  forecasts_made_ = 0;
}

bool OpponentModel::observe(const CarState& seen, const RolloutState& own, const Frame& frame) {
  std::optional<RolloutState> state = locator_.locate(seen);
  if (!state) return false;
  state->place.s = setup_.road.same_lap(state->place.s, own.place.s);
  estimate_motion(seen, *state);
  const bool near = can_meet(own, *state);
  if (!near || !locator_.before()) forecasts_made_ = 0;
  check_forecasts(state->at);
  list_actions(*state, near);
  pick_likeliest();
  candidates_.lay_out(*state, actions_, frame);
  if (near) keep_forecasts();
  return true;
}

void OpponentModel::observe_nobody(const RolloutState& own, const Frame& frame) {
  reset();
  check_forecasts({});
  const double far = kLongWayOff * setup_.car.length;
  const RolloutState nobody{
      .at = moved(own.at, own.course, -far), .course = own.course, .place = own.place};
  candidates_.stand(nobody, frame);
}

/// Steering, acceleration and the grip in use all come from the change since the last call.
void OpponentModel::estimate_motion(const CarState& seen, RolloutState& state) {
  const Car& car = setup_.opponent;
  const double period = setup_.settings.period;
  const LanePoint& lane = setup_.lanes.centre.line[setup_.road.cell(state.place.s).index];
  double curvature = lane.curvature;
  acceleration_ = 0;
  if (const std::optional<CarState>& before = locator_.before()) {
    const double speed = (before->speed + seen.speed) / 2;
    const double yaw = wrapped_angle(seen.heading - before->heading);
    curvature = yaw / std::max(speed * period, car.length / 100);
    acceleration_ = std::clamp((seen.speed - before->speed) / period, -car.grip, car.drive_limit);
    const double effort = std::min(norm({acceleration_, speed * yaw / period}), car.grip);
    effort_ += std::min(period / (kEffortTime * time_scale(car)), 1.0) * (effort - effort_);
    grip_ = std::max(grip_, effort_);
  }
  set_slip(state, slip_angle(car, steering_for(car, curvature)));
  const Cell cell = setup_.road.cell(state.place.s);
  drift_ = state.speed * cross(direction_of(setup_.lanes.centre.line, cell), state.course);
}

OpponentModel::Pace OpponentModel::pace_on(const Profile& speeds, const RolloutState& state) const {
  const Road& road = setup_.road;
  const double period = setup_.settings.period;
  const auto share = [&](double speed, double s) {
    return speed / std::max(value_at(speeds, road.cell(s)), setup_.opponent.top_speed / 100);
  };
  const double now = share(state.speed, state.place.s);
  if (!locator_.before()) return {now, now};
  const double before =
      share(state.speed - acceleration_ * period, state.place.s - state.speed * period);
  const double trend = now + (now - before) / period * kTrendTime * time_scale(setup_.opponent);
  return {now, std::clamp(trend, 0.0, std::max(now, 1.0))};
}

/// A car ahead may stop dead, so it matters from as far as the own car needs to stop after the
/// horizon. One behind matters if it could catch the own car while that brakes.
bool OpponentModel::can_meet(const RolloutState& own, const RolloutState& state) const {
  const double time = setup_.horizon.duration();
  const double gap = state.place.s - own.place.s;
  const bool ahead = gap > 0;
  const Car& chaser = ahead ? setup_.car : setup_.opponent;
  const double speed = ahead ? own.speed : state.speed;
  const double chase = speed * time + chaser.drive_limit * time * time / 2;
  const double reach =
      ahead ? chase + speed * speed / chaser.grip
            : chase - std::min(own.speed * own.speed / (2 * setup_.car.grip), own.speed * time / 2);
  return std::abs(gap) < std::max(reach, 0.0) + kReachLengths * setup_.overlap();
}

void OpponentModel::list_actions(const RolloutState& state, bool all) {
  const Lanes& lanes = setup_.lanes;
  const Car& car = setup_.opponent;
  const int count = setup_.settings.lanes;
  const int speeds = setup_.settings.speeds;
  const Cell cell = setup_.road.cell(state.place.s);
  const bool on_course = dot(lanes.centre.line[cell.index].along, state.course) > kLeastOnCourse;
  const double easing = std::min(setup_.horizon.step / (kTrendTime * time_scale(car)), 1.0);

  actions_.clear();
  for (int lane = 0; lane < (all ? count : 1); ++lane) {
    Policy policy{.line = &lanes.centre.line, .speeds = &lanes.centre.speeds};
    if (lane == 0) policy.shift = offset_from(lanes.centre.line, cell, state.place.across);
    if (lane == 0 && !on_course) policy.line = nullptr;
    if (lane == 1) policy = {.line = &lanes.own[0].line, .speeds = &lanes.opponent_racing_speeds};
    if (lane > 1) {
      const double share = count > 3 ? (lane - 2.0) / (count - 3) : 0.5;
      policy.line = &lanes.own[1 + std::lround(share * (count - 2))].line;
    }
    const Pace pace = pace_on(*policy.speeds, state);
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
  const std::size_t speeds = setup_.settings.speeds;
  const double lag = static_cast<double>(lag_) * setup_.settings.period;
  const double worst_miss = setup_.opponent.grip * lag * lag / 2;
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
  const Horizon& horizon = setup_.horizon;
  const double steps = static_cast<double>(lag_) * setup_.settings.period / horizon.step;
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
  const bool checks = setup_.settings.safety.opponent_check;
  likeliest_ = checks ? std::min_element(surprises_.begin(), end) - surprises_.begin() : 0;
}

std::optional<std::size_t> OpponentModel::unruly_action() const {
  const std::size_t action = likeliest();
  if (action / setup_.settings.speeds != 1) return std::nullopt;
  return action;
}

std::string OpponentModel::action_name(std::size_t action) const {
  const int lane = static_cast<int>(action) / setup_.settings.speeds;
  const int speed = static_cast<int>(action) % setup_.settings.speeds;
  if (action == 0) return "carries on";
  if (action == hardest_stop()) return "same lane, stops";
  std::string name = lane == 0 ? "same lane" : "racing line";
  if (lane > 1) name = side_lane_name(lane - 2, setup_.settings.lanes - 2);
  if (speed == kAsNow) return name + ", same pace";
  if (speed == kSlower) return name + ", brakes";
  if (speed == kFaster) return name + ", faster";
  return name + ", lifts" + (setup_.settings.speeds > 4 ? " " + std::to_string(speed - 2) : "");
}

}  // namespace vecgame::detail::planning
