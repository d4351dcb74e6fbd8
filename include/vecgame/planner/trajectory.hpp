#pragma once

#include <span>

#include "vecgame/game/game.hpp"

namespace vecgame {

/// The body's centre at one moment of a plan.
struct Waypoint {
  double time = 0;  ///< From the states that the plan was made for.
  double x = 0;
  double y = 0;
  double heading = 0;  ///< The body's. It is not wrapped.
  double speed = 0;
  double curvature = 0;  ///< What the steering holds; positive to the left.
  double s = 0;          ///< Along the track, counting on past the finish line.
  double offset = 0;     ///< To the left of the centre line.
};

/// Waypoints at equal steps of time. The first is the present.
using Trajectory = std::span<const Waypoint>;

/// A view of one car's candidate trajectories, which lie one after another in memory. Both cars'
/// candidates have the same times.
class Trajectories {
 public:
  Trajectories() = default;
  Trajectories(const Waypoint* data, Index size, Index samples)
      : data_(data), size_(size), samples_(samples) {}

  const Waypoint* data() const { return data_; }
  Index size() const { return size_; }
  Index samples() const { return samples_; }  ///< Waypoints in each trajectory.
  Trajectory operator[](Index i) const {
    return {data_ + i * samples_, static_cast<std::size_t>(samples_)};
  }

 private:
  const Waypoint* data_ = nullptr;
  Index size_ = 0;
  Index samples_ = 0;
};

}  // namespace vecgame
