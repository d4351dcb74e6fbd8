#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "vecgame/game/field.hpp"
#include "vecgame/planner/scene.hpp"
#include "vecgame/planner/trajectory.hpp"

namespace vecgame {

struct PlannerSettings;

/// What the planner has measured of one own candidate. Distances are in metres.
struct Measures {
  double progress = 0;   ///< When a flying lap passes its end, less what it will lose after that.
  double edge_gap = 0;   ///< The least from the body to an edge; negative off the road.
  double overrun = 0;    ///< How far it would run wide, for want of grip.
  double contact = 0;    ///< How deeply it runs into the expected path of any car.
  double near_term = 0;  ///< By how much it comes too near to danger in the first moments.
  double way_out = 0;    ///< How deeply it enters the stretch behind a car that leaves no stop.
  bool changes_lane = false;  ///< It leaves the way that is being driven for another.
};

/// What a critic may read. The built-in ones use nothing else.
struct ScoringContext {
  const Scene& scene;
  const Car& car;
  const PlannerSettings& settings;
  Trajectories own;
  Trajectories opponent;
  std::span<const Measures> measures;         ///< One for each own candidate.
  std::span<const double> opponent_progress;  ///< One for each of the opponent's.
  CostView gaps;                              ///< The least between the bodies, for each pair.
  std::size_t cars = 1;    ///< How many opponents are scored, this one among them.
  double lead = 0;         ///< How far along the road this one is ahead now.
  bool may_block = false;  ///< This one is behind, and the rule lets the own car take its line.
};

/// Scores one objective, for all pairs of candidates in one call. Lower is better.
struct Critic {
  /// Sets `costs(i, j)` for own candidate `i` against the opponent's `j`. The costs start at zero
  /// and must end finite. Whatever it throws passes through the planner.
  using Score = std::function<void(const ScoringContext& context, Eigen::Ref<Matrix> costs)>;

  std::string name;
  Score score;
  double weight = 1;  ///< At 0 with a limit, it is only a limit: all costs within that are equal.
  double limit = kNoLimit;
  Combine combine = Combine::kMax;  ///< It scores each car within reach in turn. The first sums.
};

/// The planner's own critics, to reorder, drop or add to. The first is the one that is adjusted.
/// When not all limits can be met, they give way from the last to the first.
std::vector<Critic> default_critics(const PlannerSettings& settings);

}  // namespace vecgame
