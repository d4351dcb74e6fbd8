#pragma once

#include <span>

#include "planner/map/lanes.hpp"
#include "planner/map/road.hpp"
#include "planner/rollout/motion.hpp"
#include "vecgame/planner/trajectory.hpp"

namespace vecgame::detail::planning {

/// A car part of the way through a candidate.
struct RolloutState {
  Point at;
  Point course;        ///< The unit vector along which the centre moves,
  double bearing = 0;  ///< and its angle, not wrapped.
  double slip = 0;     ///< The curvature that the steering holds, times the rear axle's distance.
  double speed = 0;
  Frenet place;
};

/// A stretch of road in which a line gives way to a fixed place across it. The change is made over
/// twice `reach` before and after.
struct Detour {
  double across = 0;
  double s = 0;
  double reach = 0;  ///< To each side of `s`; 0 for no detour.
};

/// A way to drive: a line to follow, and how fast.
struct Policy {
  const Line* line = nullptr;
  const Profile* speeds = nullptr;
  double scale = 1;    ///< A factor on those.
  double pace = 1;     ///< The share of `speeds` to aim for.
  double ceiling = 0;  ///< Above this speed, or `speeds`, it brakes with all its grip.
  double braking = 1;  ///< The share of its grip with which it slows down otherwise.
  double grip = 0;
  double drive = 0;  ///< The most forward acceleration.
  Detour detour;
};

/// What a follower asks of the car for one step.
struct Demand {
  double acceleration = 0;
  double slip = 0;
};

/// A car under a policy, with what each stage of a step hands to the next.
struct Rollout {
  Policy policy;
  double speed_cap = 0;
  RolloutState state;
  Cell cell;  ///< Of the state's place.
  double s_per_metre = 0;
  Demand demand;
};

/// A feedback law that follows a policy, and a model of how the car answers it. Every candidate
/// is a run of this pair, and the control is the law's first output. So the car can follow any
/// candidate, and a candidate that is chosen again goes on as it was planned.
class Follower {
 public:
  Follower(const Road& road, const Envelope& envelope, double step);

  /// Drives each run one step.
  void advance(std::span<Rollout> runs);

  /// The gap from the body to the nearer edge; negative off the track.
  double margin(const RolloutState& state, Cell cell) const;

  /// The same once a car that is sliding away from its line has stopped doing so. In a long bend
  /// that was entered too fast, this can take longer than the horizon.
  double final_margin(const Rollout& run) const;

  Control control(Demand demand) const;

 private:
  void look_ahead(Rollout& run) const;
  void measure_errors(const Rollout& run, std::size_t i);
  void choose_acceleration(const Rollout& run, std::size_t i);
  void load_lane(const Rollout& run, std::size_t i);
  void store_lane(Rollout& run, std::size_t i) const;

  Motions motions_{};
  const Road& road_;
  const Envelope& envelope_;
  const Car& car_;
  MotionRule rule_;
  double per_step_;
};

}  // namespace vecgame::detail::planning
