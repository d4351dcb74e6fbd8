#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "vecgame/game/result.hpp"
#include "vecgame/game/rule.hpp"
#include "vecgame/planner/critic.hpp"
#include "vecgame/planner/trajectory.hpp"
#include "vecgame/planner/zone.hpp"
#include "vecgame/safety/assumptions.hpp"
#include "vecgame/world/chassis.hpp"
#include "vecgame/world/race_line.hpp"

namespace vecgame {

/// A critic that reads only the candidates.
struct PlannerObjective {
  /// Sets `costs(i, j)` for own candidate `i` against the opponent's `j`. The costs start at zero
  /// and must end finite. Whatever it throws passes through `Planner::plan`.
  using Score = std::function<void(const Trajectories& own, const Trajectories& opponent,
                                   Eigen::Ref<Matrix> costs)>;

  std::string name;
  Score score;
  double weight = 1;  ///< At 0 with a limit, it is only a limit: all costs within that are equal.
  double limit = kNoLimit;  ///< Gives way to the planner's own limits when not all can be met.
};

/// The weights of the built-in objectives. `certified` needs them only when it falls back.
struct PlannerWeights {
  double progress = 1;
  double margin = 1;
  double clearance = 0.1;  ///< The limits keep the cars apart. Much more only makes `scalar` timid.
};

/// How the planner keeps the cars apart, so that the guard seldom has to. Each measure can be
/// turned off, to see what it is worth. The guard cannot.
struct PlannerSafety {
  /// Limits on crashing, on the track margin, and on the clearance from the expected trajectory.
  bool limits = true;
  /// Stay clear of every candidate of the opponent's for the first moments.
  bool near_term = true;
  /// Stay out of the stretch behind a car in which the guard would find no stop.
  bool way_out = true;
  /// Learn how each opponent drives, and expect that, not just what would suit it.
  bool opponent_check = true;
  /// Measure clearance between the waypoints too.
  bool swept = true;
};

/// How the game is set, for every method. See `Game`.
struct PlannerGame {
  /// Learn how each car answers an attack. Without, all are believed to hold their line, mostly.
  bool learn_belief = true;
  bool best_reply =
      true;  ///< Judge each candidate against the best reply, not the security column.
  bool keep_worst = true;  ///< Not with objectives of your own, which would then count for nothing.
  double limit_risk = 0.35;
  /// Chooses where in the next lap to pass, from the laps that the car ahead has driven.
  bool lap_plan = false;
};

/// Distances are in widths of the own car, so that they suit cars of any size.
struct PlannerSettings {
  Method method = Method::kCertified;
  double period = 0.1;  ///< Seconds from one call to the next. 0.05 suits a 1:10 car.
  double horizon = 0;   ///< Seconds ahead that critics see; 0 to derive it from the car.
  int lanes = 7;        ///< The own car has `lanes` times `speeds` candidates.
  int speeds = 4;
  double clearance = 0.2;   ///< The least gap between the bodies.
  double margin = 0.06;     ///< The least gap between the body and the road's edge.
  double grip_share = 0.9;  ///< Of the friction circle, to plan with. The rest corrects errors.
  PlannerWeights weights;
  PlannerSafety safety;
  std::optional<Car> opponent;  ///< Its size and the most that it can do; by default, as own.
  std::vector<PlannerObjective> objectives;  ///< Added after the critics.
  std::vector<Critic> critics;               ///< If there are any, in place of `default_critics`.
  RaceLine race_line;                        ///< If it has points, in place of the planner's own.
  /// With one, candidates are what these tyres can follow, and need a `Controller` to follow them.
  std::optional<Chassis> chassis;
  /// With a chassis: how far the car may be from where the map and the plan put it, at worst. Plans
  /// keep over a third of this from the walls, on top of the margin, where the road has room. They
  /// keep more once the car has been measured to stray further.
  double allowance = 0.55;
  /// Covers the inside of the next bend, once, and takes the line of a car behind, while that one
  /// can still react and ease off to the own car's speed. Nearer than that it is left room, as
  /// always.
  bool defend = false;
  std::vector<Zone> zones;
  PlannerGame game;
  /// Chooses in place of `method`, and so allocates. Whatever it throws passes through the planner.
  Rule rule;
  Assumptions guard;
};

}  // namespace vecgame
