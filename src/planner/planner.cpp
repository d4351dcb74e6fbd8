#include "vecgame/planner/planner.hpp"

#include <numbers>

#include "planner/collision/hazards.hpp"
#include "planner/map/locator.hpp"
#include "planner/prediction/opponent_model.hpp"
#include "planner/race_game.hpp"
#include "planner/rollout/own_actions.hpp"
#include "planner/setup.hpp"
#include "vecgame/game/solver.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {

namespace planning = detail::planning;

namespace {

/// How far one car follows another: this many car lengths between the bodies,
constexpr double kFollowingLengths = 1.0;
/// and as far as it goes in this many periods.
constexpr double kFollowingPeriods = 1.0;

}  // namespace

class Planner::Pipeline {
 public:
  Pipeline(const Track& track, const Car& car, const PlannerSettings& settings)
      : setup_(track, car, settings),
        locator_(setup_.road, car, settings.period),
        opponent_(setup_),
        own_(setup_.road, setup_.lanes.centre.line, car, setup_.horizon, setup_.actions(),
             planning::Candidates::Owner::kOwnCar),
        hazards_(setup_),
        game_(setup_),
        solver_({settings.method}) {
    actions_.reserve(setup_.actions());
    solver_.choose(game_.game());  // Sizes the solver's memory for the largest game.
  }

  const Plan& plan(const CarState& own, const CarState* other) {
    const Opponent opponent =
        other ? Opponent{0, other->x, other->y, other->heading, other->speed} : Opponent{};
    return update({time_ + setup_.settings.period, own, {&opponent, other ? 1U : 0U}});
  }

  const Plan& update(const Scene& scene) {
    time_ = scene.time;
    plan_ = {.control = blind_braking()};
    const std::optional<planning::RolloutState> start = locate(scene.own);
    if (!start) return plan_;
    planning::Frame frame{start->at, start->place.s};
    if (!watch(scene.opponents, *start, frame))
      return stop(*start, frame, PlanStatus::kInvalidState);

    planning::list_own_actions(setup_, !frame.leader.empty(), actions_);
    own_.lay_out(*start, actions_, frame, setup_.margin());
    hazards_.measure(*start, actions_, own_, opponent_, frame);
    if (!game_.score(scene, own_, opponent_, hazards_, last_action_)) {
      return stop(*start, frame, PlanStatus::kInvalidCost);
    }
    return play(choose());
  }

  void reset(std::optional<double> own_s, std::optional<double> opponent_s) {
    locator_.reset(own_s);
    opponent_.reset(opponent_s);
    last_action_ = 0;
    plan_ = {};
  }

  PlanExplanation explain() const {
    if (plan_.choice.row < 0) return {.remark = "No game was played."};
    const auto player = [](const planning::Candidates& candidates,
                           const planning::CostTable& table) {
      return PlanExplanation::Player{
          .candidates = candidates.trajectories(),
          .objective_names = table.names_in_play(),
          .objectives = {table.in_play().begin(), table.in_play().end()}};
    };
    PlanExplanation explanation{player(own_, game_.own()),
                                player(opponent_.candidates(), game_.opponent()),
                                solve(game_.game(), {setup_.settings.method}), remark()};
    for (const Index action : game_.rows()) {
      explanation.own.actions.push_back(planning::own_action_name(setup_, action));
    }
    for (std::size_t j = 0; j < opponent_.candidates().size(); ++j) {
      explanation.opponent.actions.push_back(opponent_.action_name(j));
    }
    return explanation;
  }

 private:
  bool knows_limits() const {
    const Method method = setup_.settings.method;
    return method == Method::kCertified || method == Method::kJoint;
  }

  Choice choose() {
    if (knows_limits()) return solver_.choose(game_.game());
    const bool limits_met = game_.screen_rows();
    own_.keep(game_.rows());
    Choice choice = solver_.choose(game_.game());
    choice.limits_met = limits_met;
    return choice;
  }

  /// With no state to go by, the last steering is the best guess, and it leaves grip for a bend.
  Control blind_braking() const { return {-setup_.car.grip / 2, plan_.control.steering}; }

  std::optional<planning::RolloutState> locate(const CarState& own) {
    std::optional<planning::RolloutState> state = locator_.locate(own);
    if (!state || !(std::abs(own.steering) < std::numbers::pi / 2)) return std::nullopt;
    const double most = setup_.car.max_steering;
    planning::set_slip(*state, slip_angle(setup_.car, std::clamp(own.steering, -most, most)));
    return state;
  }

  bool watch(std::span<const Opponent> opponents, const planning::RolloutState& own,
             planning::Frame& frame) {
    if (opponents.empty()) {
      opponent_.observe_nobody(own, frame);
      return true;
    }
    const Opponent& first = opponents.front();
    if (!opponent_.observe({first.x, first.y, first.heading, first.speed}, own, frame))
      return false;
    const Trajectory likeliest = opponent_.candidates()[opponent_.likeliest()];
    if (opponent_.within_reach() && likeliest.front().s > own.place.s) {
      frame.leader = likeliest;
      frame.standoff = setup_.overlap() + kFollowingLengths * setup_.car.length +
                       kFollowingPeriods * setup_.settings.period * own.speed;
    }
    return true;
  }

  /// Brakes in the lane that the car was taking.
  const Plan& stop(const planning::RolloutState& start, const planning::Frame& frame,
                   PlanStatus status) {
    planning::list_own_actions(setup_, false, actions_);
    const std::size_t speeds = setup_.settings.speeds;
    own_.lay_out(start, {&actions_[last_action_ / speeds * speeds + speeds - 1], 1}, frame);
    return plan_ = {status, own_.control(0), own_[0]};
  }

  const Plan& play(const Choice& choice) {
    last_action_ = game_.rows()[choice.row];
    const PlanStatus status = choice.limits_met ? PlanStatus::kOk : PlanStatus::kOverLimit;
    return plan_ = {status, own_.control(choice.row), own_[choice.row], choice};
  }

  std::string remark() const {
    std::string text;
    const std::size_t dropped = setup_.actions() - game_.rows().size();
    if (!opponent_.within_reach()) text += "The opponent is out of reach. ";
    if (dropped > 0) {
      text += "The safety checks removed " + std::to_string(dropped) + " of " +
              std::to_string(setup_.actions()) + " candidates before the game. ";
    }
    if (!text.empty()) text.pop_back();
    return text;
  }

  planning::Setup setup_;
  planning::Locator locator_;
  planning::OpponentModel opponent_;
  std::vector<planning::Action> actions_;
  planning::Candidates own_;
  planning::Hazards hazards_;
  planning::RaceGame game_;
  Solver solver_;
  std::size_t last_action_ = 0;
  double time_ = 0;
  Plan plan_;
};

std::string_view name_of(PlanStatus status) {
  switch (status) {
    case PlanStatus::kOk:
      return "ok";
    case PlanStatus::kOverLimit:
      return "over_limit";
    case PlanStatus::kInvalidState:
      return "invalid_state";
    case PlanStatus::kInvalidCost:
      return "invalid_cost";
  }
  return "unknown";
}

Planner::Planner(const Track& track, const Car& car, const PlannerSettings& settings)
    : pipeline_(std::make_unique<Pipeline>(track, car, settings)) {}
Planner::Planner(Planner&&) noexcept = default;
Planner& Planner::operator=(Planner&&) noexcept = default;
Planner::~Planner() = default;

const Plan& Planner::update(const Scene& scene) { return pipeline_->update(scene); }
const Plan& Planner::plan(const CarState& own, const CarState& opponent) {
  return pipeline_->plan(own, &opponent);
}
const Plan& Planner::plan(const CarState& own) { return pipeline_->plan(own, nullptr); }
void Planner::reset() { pipeline_->reset(std::nullopt, std::nullopt); }
void Planner::reset(double own_s, double opponent_s) { pipeline_->reset(own_s, opponent_s); }
PlanExplanation Planner::explain() const { return pipeline_->explain(); }

}  // namespace vecgame
