#include "race/circuit/planner_driver.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "vecgame/error.hpp"
#include "vecgame/planner/planner.hpp"

namespace vecgame::detail {
namespace {

NamedPlayer named_player(const PlanExplanation::Player& player) {
  NamedPlayer named{player.actions};
  for (std::size_t k = 0; k < player.objectives.size(); ++k) {
    const Objective& objective = player.objectives[k];
    named.objectives.push_back(
        {player.objective_names[k], objective.costs.matrix(), objective.weight, objective.limit});
  }
  return named;
}

std::vector<std::vector<Point>> candidate_paths(const Trajectories& candidates) {
  std::vector<std::vector<Point>> paths(candidates.size());
  for (Index i = 0; i < candidates.size(); ++i) {
    for (const Waypoint& waypoint : candidates[i]) paths[i].push_back({waypoint.x, waypoint.y});
  }
  return paths;
}

class PlannerDriver final : public Driver {
 public:
  PlannerDriver(const Track& track, const Car& car, const PlannerSettings& settings, int steps)
      : planner_(track, car, settings), method_(settings.method), steps_(steps) {}

  void start(Random /*random*/, double own_s, double opponent_s) override {
    planner_.reset(own_s, opponent_s);
  }

  Command drive(const Observation& observation) override {
    const Plan& plan = planner_.plan(observation.own, observation.opponent);
    return {plan.control, steps_, decided(plan.choice)};
  }

  void explain(DecisionRecord& record) override {
    PlanExplanation explanation = planner_.explain();
    record.game = {named_player(explanation.own), named_player(explanation.opponent)};
    record.result = std::move(explanation.result);
    record.ego_paths = candidate_paths(explanation.own.candidates);
    record.opponent_paths = candidate_paths(explanation.opponent.candidates);
    record.remark = std::move(explanation.remark);
  }

 private:
  Decided decided(const Choice& choice) const {
    if (choice.row < 0) return Decided::kNothing;
    if (method_ == Method::kScalar) return Decided::kScalar;
    return choice.adjusted ? Decided::kAdjusted : Decided::kFellBack;
  }

  Planner planner_;
  Method method_;
  int steps_;
};

}  // namespace

std::unique_ptr<Driver> make_planner_driver(const Track& track, const Car& own, const Car& opponent,
                                            const PlannerSettings& settings,
                                            std::string_view method, double time_step) {
  const std::optional<Method> named = method_named(method);
  if (!named) throw InputError("the planner has no method '" + std::string(method) + "'");
  const double steps = std::clamp(std::round(settings.period / time_step), 1.0, 1e9);
  PlannerSettings chosen = settings;
  chosen.method = *named;
  chosen.period = steps * time_step;
  chosen.opponent = opponent;
  return std::make_unique<PlannerDriver>(track, own, chosen, static_cast<int>(steps));
}

}  // namespace vecgame::detail
