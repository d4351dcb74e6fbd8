#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {

/// Guards the first moments, which are too short for a swerve or the brakes to undo a mistake.
Critic near_term_critic() {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    return measures.near_term / context.car.width;
  };
  return {"near term", by_row(cost), 0, 0};
}

}  // namespace vecgame::detail::planning
