#include "planner/critics.hpp"

#include <algorithm>

#include "world/axles.hpp"

namespace vecgame {
namespace detail::planning {
namespace {

/// A new lane must be this many time scales quicker than the one being driven.
constexpr double kSwitchTime = 0.15;

/// A score that does not depend on the opponent's candidate. `cost` gives it in metres.
template <class Cost>
Critic::Score by_row(Cost cost) {
  return [cost](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < costs.rows(); ++i)
      costs.row(i).setConstant(cost(context, context.measures[i]) / context.car.width);
  };
}

/// Leaving the road and hitting a car are one cost, so that neither is ignored to save a millimetre
/// of the other. Its limit is the last to give way.
Critic crash_critic() {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    if (!context.settings.safety.limits) return 0.0;
    // A little over the grip only runs wide, which is for the margin to judge.
    const double overrun = std::max(measures.overrun - context.car.length / 2, 0.0);
    return measures.contact + std::max(-measures.edge_gap, 0.0) + overrun;
  };
  return {"crash", by_row(cost), 0, 0};
}

/// A measure that must be nothing.
Critic forbidding(const char* name, double Measures::*measure) {
  return {name, by_row([measure](const auto&, const Measures& all) { return all.*measure; }), 0, 0};
}

Critic margin_critic(const PlannerSettings& settings) {
  const auto cost = [](const ScoringContext& context, const Measures& measures) {
    const double comfort = kMarginComfort * context.car.width;
    const double spare = measures.edge_gap - context.settings.margin * context.car.width;
    const double excess = measures.overrun;
    return std::max({comfort - spare, excess > 0 ? comfort + excess : 0, 0.0});
  };
  return {"margin", by_row(cost), settings.weights.margin,
          settings.safety.limits ? kMarginComfort : kNoLimit};
}

}  // namespace

/// The opponents' mean lead at the horizon, in seconds of a flying lap, so that a metre of a slow
/// bend is worth more than one of a straight.
Critic progress_critic(const PlannerSettings& settings) {
  const auto score = [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
    for (Index i = 0; i < costs.rows(); ++i) {
      const Measures& own = context.measures[i];
      const double worth =
          own.progress - (own.changes_lane ? kSwitchTime * time_scale(context.car) : 0);
      for (Index j = 0; j < costs.cols(); ++j)
        costs(i, j) = (context.opponent_progress[j] - worth) / static_cast<double>(context.cars);
    }
  };
  return {"progress", score, settings.weights.progress, kNoLimit, Combine::kSum};
}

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

std::vector<Critic> critics_of(const PlannerSettings& settings) {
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

}  // namespace detail::planning

std::vector<Critic> default_critics(const PlannerSettings& settings) {
  using namespace detail::planning;
  return {progress_critic(settings),
          crash_critic(),
          forbidding("near term", &Measures::near_term),
          forbidding("way out", &Measures::way_out),
          margin_critic(settings),
          clearance_critic(settings)};
}

}  // namespace vecgame
