#include "planner/critics/critics.hpp"
#include "world/axles.hpp"

namespace vecgame::detail::planning {

/// How far a car that had to lift or yield ends behind the other, in time scales.
constexpr double kHeldBack = 0.8;

/// The opponents' mean lead at the horizon, in seconds of a flying lap, so that a metre of a slow
/// bend is worth more than one of a straight.
Critic progress_critic(const PlannerSettings& settings) {
  const auto score = [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    const double share = 1 / static_cast<double>(context.cars);
    const double room = context.settings.clearance * context.car.width,
                 held = kHeldBack * time_scale(context.car);
    for (Index i = 0; i < costs.rows(); ++i) {
      for (Index j = 0; j < costs.cols(); ++j) {
        double lead = context.opponent_progress[j] - context.measures[i].progress;
        // Of two candidates that meet, the one that is behind now must lift or yield.
        if (context.settings.defend && context.gaps(i, j) < room)
          lead = context.lead > 0 ? std::max(lead, held) : std::min(lead, -held);
        costs(i, j) = share * lead;
      }
    }
  };
  return {"progress", score, settings.weights.progress, kNoLimit, Combine::kSum};
}

}  // namespace vecgame::detail::planning
