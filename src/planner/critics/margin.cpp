#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {
namespace {

/// A gap costs nothing once it exceeds the margin by this many car widths.
constexpr double kMarginComfort = 0.03;
/// How many car lengths late a candidate may be with its braking when the horizon ends.
constexpr double kLateBraking = 0.08;

}  // namespace

/// Nearness to an edge. A candidate that ends too fast would leave the road beyond the horizon.
Critic margin_critic(const PlannerSettings& settings) {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    const Car& car = context.car;
    const double late = measures.overrun / car.length - kLateBraking;
    const double spare = (measures.edge_gap - context.settings.margin * car.width) / car.width;
    return std::max({kMarginComfort - spare, late > 0 ? kMarginComfort + late : 0, 0.0});
  };
  return {"margin", by_row(cost), settings.weights.margin,
          settings.safety.limits ? kMarginComfort : kNoLimit};
}

}  // namespace vecgame::detail::planning
