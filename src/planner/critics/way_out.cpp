#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {

/// Keeps in reserve a continuation that is clear of all that the other cars may do.
Critic way_out_critic() {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    return measures.way_out / context.car.width;
  };
  return {"way out", by_row(cost), 0, 0};
}

}  // namespace vecgame::detail::planning
