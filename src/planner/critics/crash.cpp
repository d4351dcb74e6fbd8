#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {

/// Leaving the road and hitting a car are one cost, so that neither is ignored to save a millimetre
/// of the other. Its limit is the last to give way.
Critic crash_critic() {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    if (!context.settings.safety.limits) return 0.0;
    // A little late on the brakes only runs wide, which is for the margin to judge.
    const double overrun = std::max(measures.overrun - context.car.length / 2, 0.0);
    return (measures.contact + std::max(-measures.edge_gap, 0.0) + overrun) / context.car.width;
  };
  return {"crash", by_row(cost), 0, 0};
}

}  // namespace vecgame::detail::planning
