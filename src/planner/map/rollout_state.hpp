#pragma once

#include "planner/map/road.hpp"

namespace vecgame::detail::planning {

/// A car at the start of its candidates.
struct RolloutState {
  Point at;
  Point course;        ///< The unit vector along which the centre moves,
  double bearing = 0;  ///< and its angle, not wrapped.
  double slip = 0;     ///< The curvature that the steering holds, times the rear axle's distance.
  double speed = 0;
  Frenet place;
};

}  // namespace vecgame::detail::planning
