#pragma once

#include "planner/map/line.hpp"

namespace vecgame::detail::planning {

/// All that is worked out about a track before the race.
struct Lanes {
  /// The racing line, then lanes from the left edge to the right. Their speeds are the highest
  /// from which the own car can still brake for all that follows.
  std::vector<Lane> own;
  Profile racing_speeds;  ///< Of the own car on a flying lap.
  Profile racing_times;   ///< From the start line, on that lap.
  /// The two lines that other cars tend to take: the centre line, and the one that bends least.
  /// Only the shape of their speeds matters, since each car's pace is learnt.
  Lane centre, smoothest;
};

/// Throws InputError for a race line that does not fit the track.
Lanes lay_lanes(const Road& road, const Envelope& envelope, const Car& opponent,
                const PlannerSettings& settings);

/// When a flying lap of the racing line passes `s`: the measure of progress.
double racing_time(const Road& road, const Lanes& lanes, double s);

}  // namespace vecgame::detail::planning
