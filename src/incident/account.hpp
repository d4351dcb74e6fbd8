#pragma once

#include <vector>

#include "vecgame/pilot/pilot.hpp"

namespace vecgame::detail {

/// A car at one moment of a run. A gap is from its body, and is negative for an overlap.
struct Snapshot {
  /// The nearest other car or obstacle. Places and speeds are ahead and to the left of the car.
  struct Neighbour {
    double gap = kNoLimit;
    Point at, velocity;
    double acceleration = 0;
  };
  /// As in `Health`. `lock` is a share of the car's.
  struct Learnt {
    double grip_scale = NAN, braking = NAN;
    double steering_gain = NAN, steering_offset = NAN, steering_delay = NAN, lock = NAN;
    double pose_delay = NAN;
  };

  double time = 0;
  DynamicState own;
  double error = NAN;               ///< To the left of its plan.
  double wheels = NAN, gyro = NAN;  ///< Their latest readings.
  Command command = {NAN, NAN, NAN, PilotStatus::kOk};
  double silence = 0;  ///< The longest wait for a command since the snapshot before.
  /// The status that this release would give, which may know better than the one that drove.
  PilotStatus verdict = PilotStatus::kOk;
  bool guarded = false, disturbed = false, pose_doubted = false;
  double map_gap = kNoLimit;    ///< To the map's walls, or the road's edges.
  double moved_gap = kNoLimit;  ///< To walls that have been seen to stand further in.
  double moved_by = 0;          ///< How far the ones beside the car do.
  double echo_gap = kNoLimit;   ///< To whatever the lidar saw at the time.
  Neighbour neighbour;
  Learnt learnt;

  double wall_gap() const { return std::min(map_gap, moved_gap); }
  double gap() const { return std::min({wall_gap(), neighbour.gap, echo_gap}); }
};

/// What there was to draw at one moment.
struct View {
  struct Body {
    Point at, velocity;
    double heading = 0;
    double error = 0;  ///< One deviation of the position.
  };
  /// From the own car, so that single precision is enough on any map.
  using Points = std::vector<std::array<float, 2>>;

  double time = 0;
  std::vector<Body> bodies;  ///< The own car first.
  Points echoes, plan, stop;
};

/// A run, as the car itself could tell it.
struct Account {
  Car car;
  bool walled = false;                      ///< If not, the road has only edges.
  std::optional<PlannerSettings> settings;  ///< Those of its pilot, if it had one.
  std::vector<Snapshot> snapshots;
  std::vector<View> views;
  std::vector<std::pair<double, PilotStatus>> statuses;  ///< Each change.

  /// Those from one time up to another.
  std::span<const Snapshot> between(double from, double to) const {
    return {std::ranges::lower_bound(snapshots, from, {}, &Snapshot::time),
            std::ranges::upper_bound(snapshots, std::max(from, to), {}, &Snapshot::time)};
  }
};

inline bool knows_walls(const Account& account) {
  return std::ranges::any_of(account.snapshots,
                             [](const Snapshot& each) { return each.wall_gap() < kNoLimit; });
}

}  // namespace vecgame::detail
