#include "pilot/modes.hpp"

namespace vecgame::detail {
namespace {

/// Further than this many car lengths beyond an edge, the car is lost or has crashed.
constexpr double kOffTrackLengths = 2;
/// The cosines of the angles to the road beyond which a car faces the wrong way, and beyond which
/// one that stands had better back out than try to drive on.
constexpr double kWrongWay = -0.4, kAcross = 0.3;
/// Time scales for which a car may stand, or fail to move, before that is remarked on.
constexpr double kPatience = 3;
/// A car that is stuck again within this many times that was never freed.
constexpr double kRelapse = 4;

}  // namespace

Modes::Modes(const Track& track, const CarLimits& limits, const PlannerSettings& settings)
    : track_(track), car_(limits.car), creep_(limits.creep()) {
  if (settings.chassis->reverse_speed > 0)
    escape_.emplace(track, car_, settings.opponent.value_or(car_), settings.chassis->reverse_speed);
  reset();
}

void Modes::reset() {
  set(PilotMode::kStop, PilotStatus::kNoPose);
  tried_at_ = -kNoLimit;
  has_moved_ = false;
  unanswered_at_.reset();
}

bool Modes::off_track(Point at) const {
  const auto beyond = [&](TrackPlace place) {
    const TrackSample road = track_.at(place.s);
    // A map's widths are those to the nearest wall, and its corners reach further.
    const double slack = kOffTrackLengths * car_.length + (track_.walls() ? road.left : 0);
    return std::max(place.offset - road.left, -place.offset - road.right) > slack;
  };
  return beyond(track_.project(at, s_)) && beyond(track_.project(at));
}

bool Modes::something_ahead(const Belief& belief) const {
  const DynamicState& own = belief.own->state;
  const auto ahead = [&](const auto& thing) {
    const Point away = between(position(own), position(thing));
    return dot(away, unit(own.heading)) > 0 && norm(away) < 6 * car_.length;
  };
  return std::ranges::any_of(belief.others, ahead) || std::ranges::any_of(belief.obstacles, ahead);
}

bool Modes::recovers(const Facts& facts, const Belief& belief, bool needed) {
  if (mode_ != PilotMode::kRecover) {
    const double waited = (facts.now - tried_at_) / (kPatience * time_scale(car_));
    if (!escape_ || !needed || waited < 1) return false;
    tried_at_ = facts.now;
    const bool again = escaped_ && waited < kRelapse;
    escaped_ = escape_->begin({belief, facts.echoes}, s_, facts.lock, again);
    if (!escaped_) return false;
  }
  const std::optional<Escape::Move> move = escape_->drive({belief, facts.echoes});
  move_ = move.value_or(Escape::Move{});
  tried_at_ = moved_at_ = agreed_at_ = facts.now;
  return move.has_value();
}

void Modes::decide(const Facts& facts, const Belief& belief) {
  const DynamicState& own = belief.own->state;
  const Trajectory plan = belief.plan.trajectory;
  const double patience = kPatience * time_scale(car_),
               slow = std::min(creep_, facts.speed_limit) / 4;
  s_ =
      (plan.empty() ? track_.project(position(own)) : track_.project(position(own), plan.front().s))
          .s;
  const bool stands = std::abs(own.speed) < slow;
  const bool held = facts.verdict != PilotStatus::kOk || facts.speed_limit == 0;
  if (!stands || held || status_ == PilotStatus::kNoPose) moved_at_ = facts.now;
  const bool asked = !held && status_ != PilotStatus::kNoPose && facts.commanded_speed > 2 * slow;
  if (!asked || distance(agreed_place_, position(own)) > car_.length / 2) {
    agreed_at_ = facts.now;
    agreed_place_ = position(own);
  }
  has_moved_ = facts.speed_limit > 0 && (has_moved_ || own.speed > creep_ / 2);

  // With no wheels to ask, a car that seems to stay put may be one whose pose has frozen.
  const bool unanswered =
      asked && facts.now > agreed_at_ + patience + car_.length / facts.commanded_speed;
  if (unanswered && has_moved_ && !facts.has_wheels && !unanswered_at_)
    unanswered_at_ = position(own);
  if (unanswered_at_ && (!has_moved_ || distance(*unanswered_at_, position(own)) > car_.length))
    unanswered_at_.reset();

  if (facts.verdict != PilotStatus::kOk) return set(PilotMode::kStop, facts.verdict);
  if (unanswered_at_) return set(PilotMode::kStop, PilotStatus::kFrozenPose);
  if (off_track(position(own))) return set(PilotMode::kStop, PilotStatus::kOffTrack);
  if (facts.speed_limit == 0) return set(PilotMode::kStop, PilotStatus::kHeld);

  // Until the planner has found the car's road, a crossing may have given it the wrong one.
  const double facing = plan.empty() ? 1 : std::cos(own.heading - track_.at(s_).heading);
  const bool stalled =
      facts.now > moved_at_ + patience && !unanswered && facts.commanded_speed < slow;
  if (recovers(facts, belief, stalled || (stands && facing < kAcross)))
    return set(PilotMode::kRecover, PilotStatus::kRecovering);
  if (facing < kWrongWay) return set(PilotMode::kStop, PilotStatus::kStuck);
  // The planner keeps trying, so that the car goes on as soon as it can.
  if (unanswered) return set(PilotMode::kRace, PilotStatus::kNotMoving);
  if (facts.now > moved_at_ + patience)
    return set(PilotMode::kRace,
               something_ahead(belief) ? PilotStatus::kBlocked : PilotStatus::kStuck);
  set(PilotMode::kRace, PilotStatus::kOk);
}

}  // namespace vecgame::detail
