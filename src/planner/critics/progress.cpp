#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {

/// The opponents' mean lead at the horizon, in seconds of a flying lap, so that a metre of a slow
/// bend is worth more than one of a straight.
Critic progress_critic(const PlannerSettings& settings) {
  const auto score = [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    const double share = 1 / static_cast<double>(context.cars);
    for (Index i = 0; i < costs.rows(); ++i) {
      for (Index j = 0; j < costs.cols(); ++j) {
        costs(i, j) = share * (context.opponent_progress[j] - context.measures[i].progress);
      }
    }
  };
  return {"progress", score, settings.weights.progress, kNoLimit, Combine::kSum};
}

}  // namespace vecgame::detail::planning
