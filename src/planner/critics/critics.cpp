#include "planner/critics/critics.hpp"

namespace vecgame {

std::vector<Critic> default_critics(const PlannerSettings& settings) {
  using namespace detail::planning;
  return {progress_critic(settings), crash_critic(),          near_term_critic(),
          way_out_critic(),          margin_critic(settings), clearance_critic(settings)};
}

std::vector<Critic> detail::planning::critics_of(const PlannerSettings& settings) {
  std::vector<Critic> critics =
      settings.critics.empty() ? default_critics(settings) : settings.critics;
  for (const PlannerObjective& objective : settings.objectives) {
    critics.push_back({objective.name, {}, objective.weight, objective.limit});
    if (!objective.score) continue;
    critics.back().score = [score = objective.score](const ScoringContext& context, auto costs) {
      score(context.own, context.opponent, costs);
    };
  }
  return critics;
}

}  // namespace vecgame
