#include "vecgame/planner/planner.hpp"

#include <utility>

#include "control/rolling_control.hpp"
#include "game/ask_rule.hpp"
#include "game/field_slice.hpp"
#include "game/methods.hpp"
#include "planner/keep_outs.hpp"
#include "planner/pass_plan.hpp"
#include "planner/planner_fields.hpp"
#include "planner/prediction/differenced.hpp"
#include "planner/reasoning.hpp"
#include "safety/guard.hpp"
#include "vecgame/game/solver.hpp"
#include "world/number_text.hpp"
#include "world/single_track.hpp"

namespace vecgame {

namespace planning = detail::planning;
namespace safety = detail::safety;

class Planner::Pipeline {
 public:
  Pipeline(const Track& track, const Car& car, const PlannerSettings& settings)
      : setup_(track, car, settings),
        window_(setup_),
        traffic_(setup_),
        pass_(setup_),
        own_(setup_),
        risk_(setup_),
        game_(setup_),
        solver_({settings.method}),
        guard_(setup_.layout->room, setup_.envelope, settings.chassis,
               setup_.envelope.stray / std::max(setup_.assumed.deviations, 1.0)),
        whole_points_(setup_, setup_.whole, 1),
        own_points_(setup_, setup_.written, setup_.actions()),
        its_points_(setup_, setup_.written, planning::kHypotheses) {
    solver_.choose(game_.game());  // Sizes the solver's memory for the largest game.
  }

  const Plan& update(const Scene& scene) {
    plan_ = {.control = blind_braking()};
    if (std::isfinite(scene.time)) time_ = scene.time;
    const double pose_error = scene.estimate ? scene.estimate->position_error : 0;
    if (!window_.open(scene, std::hypot(guard_.error(), pose_error), guard_.cramped()))
      return plan_;
    if (!window_.shift()) guard_.drop_stop();
    const bool understood = traffic_.update(scene, window_);
    planning::mark_keep_outs(setup_, traffic_.things(), window_);
    pass_.update(traffic_.things(), window_);
    own_.lay_out(window_, traffic_.things(), scene.speed_limit);
    if (!understood) return stop(scene, PlanStatus::kInvalidState);
    risk_.measure(window_, own_, traffic_, pass_);
    if (!game_.score(scene, window_, own_, traffic_, risk_))
      return stop(scene, PlanStatus::kInvalidCost);
    const Choice choice = choose();
    return choice.row < 0 ? stop(scene, PlanStatus::kInvalidCost) : play(scene, choice);
  }

  const Plan& plan(const CarState& own, const CarState* other) {
    const Opponent opponent = other ? planning::differenced(0, *other, last_other_, setup_.opponent,
                                                            setup_.settings.period)
                                    : Opponent{};
    last_other_ = other ? std::optional(*other) : std::nullopt;
    return update({time_ + setup_.settings.period, own, {&opponent, other ? 1U : 0U}});
  }

  void reset(std::optional<double> own_s, std::optional<double> opponent_s) {
    window_.reset(own_s);
    traffic_.reset(opponent_s);
    own_.reset();
    guard_.reset();
    last_other_.reset();
    time_ = 0;
    plan_ = {};
  }

  PlanExplanation explain() const {
    if (plan_.choice.row < 0) return {.remark = "No game was played."};
    const auto posed = std::make_shared<const Posed>(named_game());
    const detail::NamedGame& named = posed->slice.game;
    const Game game = posed->view;
    const auto player = [](const detail::NamedPlayer& names, Trajectories candidates,
                           std::span<const Objective> objectives) {
      PlanExplanation::Player made = {
          names.actions, candidates, {}, {objectives.begin(), objectives.end()}};
      for (const auto& objective : names.objectives) made.objective_names.push_back(objective.name);
      return made;
    };
    for (std::size_t row = 0; row < game_.rows().size(); ++row)
      own_points_.write(row, window_, own_[game_.rows()[row]]);
    const bool on_left = risk_.meeting(0, own_.chosen()).on_left;
    for (int j = 0; j < traffic_.hypotheses(); ++j)
      its_points_.write(j, window_,
                        traffic_.opponent(0).future(planning::hypothesis_of(j, on_left)));
    return {player(named.ego, own_points_.first(game_.rows().size()), game.ego),
            player(named.opponent, its_points_.first(traffic_.hypotheses()), game.opponent),
            posed->slice.result,
            remark(posed->slice),
            posed,
            move_name(reason().chosen),
            sentence_for(reason()),
            game};
  }

  bool crowded() const { return plan_.choice.row >= 0 && traffic_.crowded(); }

  detail::Reason reason() const {
    return plan_.choice.row < 0 ? detail::Reason() : reason_for(own_, risk_, game_);
  }

  PlannerSettings& settings() { return setup_.settings; }
  planning::Zoning& zoning() { return window_.zoning; }
  const planning::Detours& detours() const { return window_.detours; }
  const planning::Layout& layout() const { return *setup_.layout; }

  Trajectory held_stop() const { return guard_.held(); }

 private:
  /// With no state to go by, the last steering is the best guess, and it leaves grip for a bend.
  Control blind_braking() const { return {-setup_.car.grip / 2, plan_.control.steering}; }

  struct Posed {
    explicit Posed(detail::FieldSlice given) : slice(std::move(given)) {}

    detail::FieldSlice slice;
    detail::GameView view{slice.game};
  };

  /// Against the most pressing car, with the others as expected.
  detail::FieldSlice named_game() const {
    const FieldGame game = game_.game();
    detail::FieldSlice slice =
        detail::slice_of(game, solve_field(game, {setup_.settings.method}), 0);
    auto& [own, opponent, notes, outlook] = slice.game;
    for (std::size_t k = 0; k < own.objectives.size(); ++k)
      own.objectives[k].name = game_.own().name(k);
    for (std::size_t k = 0; k < opponent.objectives.size(); ++k)
      opponent.objectives[k].name = game_.opponent().name(k);
    for (const Index row : game_.rows()) own.actions.push_back(own_.name(row));
    opponent.actions.assign(planning::kAnswerNames.begin(),
                            planning::kAnswerNames.begin() + traffic_.hypotheses());
    return slice;
  }

  Choice choose() {
    if (setup_.settings.rule) {
      const detail::FieldSlice slice = named_game();
      return detail::ask_rule(setup_.settings.rule, slice.game, slice.result);
    }
    if (!detail::is_as_printed(setup_.settings.method)) return solver_.choose(game_.game());
    const bool limits_met = game_.screen_rows();
    Choice choice = solver_.choose(game_.game());
    choice.limits_met = limits_met;
    return choice;
  }

  /// Brakes in the lane that the car was taking.
  const Plan& stop(const Scene& scene, PlanStatus status) {
    return follow(scene, own_.chosen_stop(), 0, status, {});
  }

  const Plan& play(const Scene& scene, const Choice& choice) {
    for (std::size_t row = 0; row < own_.size(); ++row) {
      if (own_.flat_out(row) && risk_.fault(row).kind != detail::Fault::kNone) own_.reject(row);
    }
    own_.hear_verdict(game_.users_fault(own_.chosen_gently()).kind != detail::Fault::kNone);
    // No row is blamed for where the car is now, but the caller is told.
    const bool inside =
        setup_.settings.safety.limits &&
        own_[0][0].wall_gap < window_.length(setup_.settings.margin * setup_.car.width);
    const PlanStatus status =
        choice.limits_met && !inside ? PlanStatus::kOk : PlanStatus::kOverLimit;
    return follow(scene, game_.rows()[choice.row], choice.row, status, choice);
  }

  /// As a car that is on its plan moves.
  DynamicState moving_state() const {
    const CarState& own = window_.state();
    const double curvature = window_.problem.start.curvature / setup_.car.length;
    return {own.x,
            own.y,
            own.heading,
            own.speed,
            own.steering,
            own.speed * curvature,
            curvature * setup_.envelope.slip_arm(own.speed)};
  }

  /// Every plan goes through here, and so through the guard.
  const Plan& follow(const Scene& scene, std::size_t row, std::size_t slot, PlanStatus status,
                     const Choice& choice) {
    own_.choose(row);
    const Trajectory chosen = own_points_.write(slot, window_, own_[row]);
    const Trajectory whole = setup_.written.steps == setup_.whole.steps
                                 ? chosen
                                 : whole_points_.write(0, window_, own_[row]);
    const safety::Guard::Verdict verdict = guard_.admit(
        whole,
        {scene.time, scene.estimate.value_or(OwnEstimate{moving_state(), detail::kUsualTyres}),
         window_.grip_scale(), scene.clear_ahead, scene.obstacles, scene.echoes, scene.walls,
         traffic_.reaches(), window_.assumed(), scene.braking_limit});
    const bool guarded = verdict.trajectory.data() != whole.data();
    if (status == PlanStatus::kOk && (guarded || !verdict.clear)) status = PlanStatus::kOverLimit;
    driven_.assign(verdict.trajectory);
    return plan_ = {status,
                    rolling_control(setup_.car, driven_, moving_state(), setup_.settings.period),
                    guarded ? verdict.trajectory : chosen,
                    choice,
                    guarded,
                    verdict.breach};
  }

  std::string remark(const detail::FieldSlice& slice) const {
    std::string text;
    if (setup_.settings.rule)
      text += detail::rule_remark(slice.game, slice.result, plan_.choice.row) + " ";
    const std::size_t dropped = setup_.actions() - game_.rows().size();
    if (plan_.guarded) text += "No clear stop follows this choice, so the guard brakes. ";
    if (plan_.breach != Breach::kNone)
      text += "No stop is clear: " + std::string(name_of(plan_.breach)) + ". ";
    if (traffic_.cars() == 0) text += "No opponent is within reach. ";
    if (const auto& opening = pass_.opening()) {
      text += std::string("It plans a pass on the ") + (opening->side > 0 ? "left" : "right") +
              ", from " + detail::place_text(opening->from - window_.own().s) + " m ahead. ";
    }
    if (traffic_.cars() > 1) {
      text += std::to_string(traffic_.cars()) +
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
  planning::Window window_;
  planning::Traffic traffic_;
  planning::PassPlan pass_;
  planning::Candidates own_;
  planning::Risk risk_;
  planning::RaceGame game_;
  FieldSolver solver_;
  safety::Guard guard_;
  detail::ReferencePath driven_;
  planning::Waypoints whole_points_;
  mutable planning::Waypoints own_points_,
      its_points_;  ///< All but the plan's are written on demand.
  std::optional<CarState> last_other_;
  double time_ = 0;
  Plan plan_;
};

std::string_view name_of(PlanStatus status) {
  constexpr std::array kNames = {"ok", "over_limit", "invalid_state", "invalid_cost"};
  return kNames.at(static_cast<std::size_t>(status));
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
RaceLine Planner::race_line() const {
  RaceLine line;
  for (const planning::Station& station : pipeline_->layout().frame.stations()) {
    const Point at = detail::moved(station.at, {-station.along.y, station.along.x},
                                   pipeline_->detours().aside(std::ssize(line)));
    line.push_back({at.x, at.y, pipeline_->zoning().settled(station).speed});
  }
  return line;
}
double Planner::lap_time() const {
  const planning::Frame& frame = pipeline_->layout().frame;
  double added = 0;
  for (const planning::Station& station : frame.stations()) {
    const double zoned = pipeline_->zoning().settled(station).speed;
    if (zoned > 0 && station.speed > 0) added += frame.step() * (1 / zoned - 1 / station.speed);
  }
  // An open road's line stands for its last few metres, which takes no time.
  const std::span<const planning::Station> stations = frame.stations();
  const auto rest = std::find_if(stations.rbegin(), stations.rend(),
                                 [](const planning::Station& each) { return each.speed > 0; });
  const bool stands = rest != stations.rbegin() && rest != stations.rend();
  return (stands ? rest.base()->time : frame.lap_time()) + added;
}
void Planner::set_zones(std::span<const Zone> zones) { pipeline_->zoning().change(zones); }
void Planner::set_clearance(double clearance) {
  if (!std::isnan(clearance))
    pipeline_->settings().clearance = std::clamp(clearance, 0.0, detail::kMostClearance);
}
void Planner::set_defend(bool defend) { pipeline_->settings().defend = defend; }
const PlannerSettings& Planner::settings() const { return pipeline_->settings(); }
detail::Reason detail::reason_of(const Planner& planner) { return planner.pipeline_->reason(); }
Trajectory detail::held_stop(const Planner& planner) { return planner.pipeline_->held_stop(); }
bool detail::line_is_on_tyres(const Planner& planner) {
  return planner.pipeline_->layout().on_tyres;
}
std::span<const TrackWarning> Planner::line_notes() const { return pipeline_->layout().notes; }
bool Planner::crowded() const { return pipeline_->crowded(); }
PlanExplanation Planner::explain() const { return pipeline_->explain(); }

}  // namespace vecgame
