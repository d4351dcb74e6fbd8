#pragma once

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// Memory for trajectories as users see them: in metres, at their own steps of time, and placed on
/// the track's centre line.
class Waypoints {
 public:
  Waypoints(const Setup& setup, Horizon horizon, std::size_t capacity)
      : setup_(setup), horizon_(horizon), points_(capacity * (horizon.steps + 1)) {}

  Trajectory write(std::size_t slot, const Window& window, const Path& path);
  void write(std::size_t slot, const Window& window, const Thing::Future& future);

  /// The first `count`, whether or not they have been written.
  Trajectories first(std::size_t count) const {
    return {points_.data(), static_cast<Index>(count), horizon_.steps + 1};
  }

 private:
  std::span<Waypoint> slot_at(std::size_t slot) {
    return std::span(points_).subspan(slot * (horizon_.steps + 1), horizon_.steps + 1);
  }
  void place_on_track(Waypoint& point, const Window& window, float s) const;

  const Setup& setup_;
  Horizon horizon_;
  std::vector<Waypoint> points_;
};

}  // namespace vecgame::detail::planning
