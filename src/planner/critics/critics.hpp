#pragma once

#include "vecgame/planner/settings.hpp"

namespace vecgame::detail::planning {

Critic progress_critic(const PlannerSettings& settings);
Critic crash_critic();
Critic margin_critic(const PlannerSettings& settings);
Critic near_term_critic();
Critic way_out_critic();
Critic clearance_critic(const PlannerSettings& settings);

/// A score that does not depend on the opponent's candidate.
template <class Cost>
Critic::Score by_row(Cost cost) {
  return [cost](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < costs.rows(); ++i) {
      costs.row(i).setConstant(cost(context, context.measures[i]));
    }
  };
}

/// The critics that the settings ask for, then their objectives as critics.
std::vector<Critic> critics_of(const PlannerSettings& settings);

}  // namespace vecgame::detail::planning
