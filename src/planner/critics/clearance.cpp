#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {
namespace {

/// A gap costs nothing once it exceeds the clearance by this many car widths.
constexpr double kClearanceComfort = 0.25;

}  // namespace

/// Nearness to the opponent's candidate, between the bodies at equal times.
Critic clearance_critic(const PlannerSettings& settings) {
  const auto score = [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    if (context.may_block) return void(costs.setZero());
    const double comfort = context.settings.clearance + kClearanceComfort;
    costs = (comfort - context.gaps.matrix().array() * (1 / context.car.width)).max(0.0);
  };
  return {"clearance", score, settings.weights.clearance,
          settings.safety.limits ? kClearanceComfort : kNoLimit};
}

}  // namespace vecgame::detail::planning
