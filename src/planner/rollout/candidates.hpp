#pragma once

#include <span>
#include <vector>

#include "planner/collision/clearance.hpp"
#include "planner/rollout/follower.hpp"

namespace vecgame::detail::planning {

/// The times at which all candidates are sampled.
struct Horizon {
  double step = 0;
  std::size_t steps = 0;

  double duration() const { return step * static_cast<double>(steps); }
};

/// What all of one call's candidates share.
struct Frame {
  Point origin;  ///< Of `Poses`.
  double origin_s = 0;
  Trajectory leader;    ///< The car to follow, if there is one ahead.
  double standoff = 0;  ///< How far behind it, centre to centre.
  double leeway = 0;    ///< How much nearer to an edge than usual the car may come.
};

/// One choice in the game: a policy, and how it changes with time.
struct Action {
  Policy policy;
  double speed_cap = 0;
  bool follows = false;    ///< Keeps behind the frame's leader.
  bool bails_out = false;  ///< Brakes with all its grip after the first step.
};

/// The own car's candidates, in memory that is sized once.
class Candidates {
 public:
  /// What the waypoints leave out.
  struct Summary {
    Demand first;
    double margin = 0;  ///< The least gap to the road's edges.
    RolloutState end;
  };

  Candidates(const Road& road, const Line& centre, const Envelope& envelope, Horizon horizon,
             std::size_t capacity);

  /// Drives every action from `start`. A car that starts nearer to an edge than `wanted_margin`
  /// has half the horizon to move away: the difference is added to its early margins.
  void lay_out(const RolloutState& start, std::span<const Action> actions, const Frame& frame,
               double wanted_margin = 0);

  /// Drops all but these candidates, which must be in order. Poses are not kept.
  void keep(std::span<const Index> rows);

  std::size_t size() const { return size_; }
  Trajectories trajectories() const;
  Trajectory operator[](std::size_t i) const { return trajectories()[static_cast<Index>(i)]; }
  const Summary& summary(std::size_t i) const { return summaries_[i]; }
  const Poses& poses() const { return poses_; }
  Control control(std::size_t i) const { return follower_.control(summaries_[i].first); }

 private:
  void update_policy(const Action& action, const Frame& frame, std::size_t step,
                     Rollout& run) const;
  void record(const Rollout& run, std::size_t i, std::size_t sample, const Frame& frame);

  const Road& road_;
  const Line& centre_;
  const Envelope& envelope_;
  Follower follower_;
  Horizon horizon_;
  std::size_t size_ = 0;
  std::vector<Rollout> runs_;
  std::vector<Summary> summaries_;
  std::vector<Waypoint> waypoints_;
  Poses poses_;
};

}  // namespace vecgame::detail::planning
