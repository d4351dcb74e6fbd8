#include "vecgame/planner/planner.hpp"

#include <numbers>
#include <utility>

#include "game/field_slice.hpp"
#include "game/methods.hpp"
#include "planner/prediction/differenced.hpp"
#include "planner/race_game.hpp"
#include "planner/rollout/appraisal.hpp"
#include "planner/rollout/gaps.hpp"
#include "planner/rollout/own_actions.hpp"
#include "vecgame/game/solver.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {

namespace planning = detail::planning;

namespace {

/// How far one car follows another: this many car lengths between the bodies, twice that at a
/// crawl, and as far as it goes in a period.
constexpr double kFollowingLengths = 1;
/// After this many time scales at a crawl, the car may use this share of its allowance.
constexpr double kPatience = 4;
constexpr double kMostLeeway = 0.9;

}  // namespace

class Planner::Pipeline {
 public:
  Pipeline(const Track& track, const Car& car, const PlannerSettings& settings)
      : setup_(track, car, settings),
        locator_(setup_.road, car),
        traffic_(setup_),
        own_(setup_),
        measures_(setup_.actions()),
        hazards_(setup_),
        game_(setup_),
        solver_({settings.method}) {
    actions_.reserve(setup_.actions());
    solver_.choose(game_.game());  // Sizes the solver's memory for the largest game.
  }

  const Plan& update(const Scene& scene) {
    plan_ = {.control = blind_braking()};
    const std::optional<planning::RolloutState> start = locate(scene);
    if (!start) return plan_;
    planning::Frame frame{
        .origin = start->at, .origin_s = start->place.s, .leeway = leeway(scene, *start)};
    if (!traffic_.update(scene, *start, frame))
      return stop(scene, *start, frame, PlanStatus::kInvalidState);
    pick_leader(*start, frame);
    lay_out(scene, *start, frame);
    hazards_.measure(*start, actions_, own_, traffic_, frame, measures_);
    if (!game_.score(scene, own_, measures_, traffic_, hazards_)) {
      return stop(scene, *start, frame, PlanStatus::kInvalidCost);
    }
    return play(choose());
  }

  const Plan& plan(const CarState& own, const CarState* other) {
    const Opponent opponent = other ? planning::differenced(0, *other, last_other_, setup_.opponent,
                                                            setup_.settings.period)
                                    : Opponent{};
    last_other_ = other ? std::optional(*other) : std::nullopt;
    return update({time_ + setup_.settings.period, own, {&opponent, other ? 1U : 0U}});
  }

  void reset(std::optional<double> own_s, std::optional<double> opponent_s) {
    locator_.reset(own_s);
    traffic_.reset(opponent_s);
    last_other_.reset();
    last_action_ = 0;
    time_ = impatience_ = 0;
    plan_ = {};
  }

  PlanExplanation explain() const {
    if (plan_.choice.row < 0) return {.remark = "No game was played."};
    const auto player = [](Trajectories candidates, const planning::CostTable& table) {
      return PlanExplanation::Player{
          .candidates = candidates,
          .objective_names = table.names_in_play(),
          .objectives = {table.in_play().begin(), table.in_play().end()}};
    };
    const FieldGame game = game_.game();
    const auto slice = std::make_shared<const detail::FieldSlice>(
        detail::slice_of(game, solve_field(game, {setup_.settings.method}), 0));
    PlanExplanation explanation{player(own_.trajectories(game_.rows()), game_.own()),
                                player(traffic_.foremost().fan().trajectories(), game_.opponent()),
                                slice->result, remark(), slice};
    for (std::size_t k = 0; k < explanation.own.objectives.size(); ++k) {
      explanation.own.objectives[k].costs = slice->game.ego.objectives[k].costs;
    }
    for (const Index action : game_.rows()) {
      explanation.own.actions.push_back(planning::own_action_name(setup_, action));
    }
    const auto& names = planning::Forecast::kNames;
    explanation.opponent.actions.assign(names.begin(),
                                        names.begin() + traffic_.foremost().fan().size());
    return explanation;
  }

  bool crowded() const { return plan_.choice.row >= 0 && traffic_.crowded(); }

  RaceLine race_line() const {
    RaceLine line(setup_.road.pieces() + (setup_.road.closed() ? 0 : 1));
    for (std::size_t i = 0; i < line.size(); ++i) {
      const Point at = setup_.road[i].across(setup_.lanes.own[0].line[i].across);
      line[i] = {at.x, at.y, setup_.lanes.racing_speeds[i]};
    }
    return line;
  }

 private:
  /// With no state to go by, the last steering is the best guess, and it leaves grip for a bend.
  Control blind_braking() const { return {-setup_.car.grip / 2, plan_.control.steering}; }

  std::optional<planning::RolloutState> locate(const Scene& scene) {
    const CarState& own = scene.own;
    if (!std::isfinite(scene.time + scene.grip_scale) || !(scene.speed_limit >= 0))
      return std::nullopt;
    std::optional<planning::RolloutState> state = locator_.locate(own, scene.time);
    if (!state || !(std::abs(own.steering) < std::numbers::pi / 2)) return std::nullopt;
    const Car& car = setup_.envelope.car;
    state->slip = car.rear_axle * path_curvature(car, std::clamp(own.steering, -car.max_steering,
                                                                 car.max_steering));
    state->bearing += setup_.envelope.body_slip(state->slip, state->speed);
    state->course = detail::unit(state->bearing);
    return state;
  }

  /// A car that is held at a crawl errs little, so it may come nearer to an edge to get going.
  double leeway(const Scene& scene, const planning::RolloutState& own) {
    const double elapsed =
        std::clamp(scene.time - std::exchange(time_, scene.time), 0.0, 2 * setup_.settings.period);
    const double creep = setup_.envelope.creep();
    const double held = std::clamp(2 * (1.2 - own.speed / creep), -4.0, 1.0);
    impatience_ = std::clamp(
        impatience_ + held * elapsed / (kPatience * detail::time_scale(setup_.car)), 0.0, 1.0);
    return kMostLeeway * impatience_ * setup_.road[setup_.road.cell(own.place.s).index].allowance;
  }

  void pick_leader(const planning::RolloutState& own, planning::Frame& frame) const {
    const planning::Forecast* leader = nullptr;
    for (const planning::Forecast* other : traffic_.near()) {
      const double s = other->now().place.s;
      if (s > own.place.s && (!leader || s < leader->now().place.s)) leader = other;
    }
    if (!leader) return;
    const double crawling = std::max(1 - leader->now().speed / (4 * setup_.envelope.creep()), 0.0);
    frame.leader = &leader->fan();
    frame.standoff = (setup_.car.length + leader->body().along) / 2 +
                     kFollowingLengths * (1 + crawling) * setup_.car.length +
                     setup_.settings.period * own.speed;
  }

  void lay_out(const Scene& scene, const planning::RolloutState& start,
               const planning::Frame& frame) {
    planning::list_own_actions(setup_, scene, frame.leader != nullptr, actions_);
    planning::aim_at_gaps(setup_, start, traffic_, actions_);
    own_.lay_out(start, actions_, frame);
    for (std::size_t row = 0; row < own_.size(); ++row)
      measures_[row] = planning::appraise(setup_, own_, row, last_action_, traffic_.near().empty());
  }

  Choice choose() {
    if (!detail::is_as_printed(setup_.settings.method)) return solver_.choose(game_.game());
    const bool limits_met = game_.screen_rows(setup_.settings.method == Method::kPaper);
    Choice choice = solver_.choose(game_.game());
    if (!game_.admits(choice.row)) {
      game_.screen_rows(false);
      choice = solver_.choose(game_.game());
    }
    choice.limits_met = limits_met;
    return choice;
  }

  /// Brakes in the lane that the car was taking.
  const Plan& stop(const Scene& scene, const planning::RolloutState& start,
                   const planning::Frame& frame, PlanStatus status) {
    planning::list_own_actions(setup_, scene, false, actions_);
    const std::size_t speeds = setup_.settings.speeds;
    own_.lay_out(start, {&actions_[last_action_ / speeds * speeds + speeds - 1], 1}, frame);
    return plan_ = {status, own_.control(0), own_.write(0, 0)};
  }

  const Plan& play(const Choice& choice) {
    last_action_ = game_.rows()[choice.row];
    const PlanStatus status = choice.limits_met ? PlanStatus::kOk : PlanStatus::kOverLimit;
    return plan_ = {status, own_.control(last_action_), own_.write(last_action_, choice.row),
                    choice};
  }

  std::string remark() const {
    std::string text;
    const std::size_t dropped = setup_.actions() - game_.rows().size();
    if (traffic_.cars().empty()) text += "No opponent is within reach. ";
    if (traffic_.cars().size() > 1) {
      text += std::to_string(traffic_.cars().size()) +
              " cars are within reach; this is the game against the most pressing. ";
    }
    if (dropped > 0) {
      text += "The safety checks removed " + std::to_string(dropped) + " of " +
              std::to_string(setup_.actions()) + " candidates before the game. ";
    }
    if (!text.empty()) text.pop_back();
    return text;
  }

  planning::Setup setup_;
  planning::Locator locator_;
  planning::Traffic traffic_;
  std::vector<planning::Action> actions_;
  planning::Candidates own_;
  std::vector<Measures> measures_;
  planning::Hazards hazards_;
  planning::RaceGame game_;
  FieldSolver solver_;
  std::optional<CarState> last_other_;
  std::size_t last_action_ = 0;
  double time_ = 0;
  double impatience_ = 0;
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
RaceLine Planner::race_line() const { return pipeline_->race_line(); }
bool Planner::crowded() const { return pipeline_->crowded(); }
PlanExplanation Planner::explain() const { return pipeline_->explain(); }

}  // namespace vecgame
