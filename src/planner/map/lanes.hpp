#pragma once

#include <vector>

#include "planner/map/road.hpp"
#include "vecgame/planner/settings.hpp"
#include "world/plane.hpp"

namespace vecgame::detail::planning {

/// Where a lane crosses a station.
struct LanePoint {
  double across = 0;
  Point along;  ///< A unit vector.
  double curvature = 0;
};

/// A smooth line down the whole road.
using Line = std::vector<LanePoint>;

/// One number for each station.
using Profile = std::vector<double>;

inline double value_at(const Profile& profile, Cell cell) {
  return profile[cell.index] + cell.share * (profile[cell.index + 1] - profile[cell.index]);
}

/// How far `across` is to the left of a line.
inline double offset_from(const Line& line, Cell cell, double across) {
  const double from = line[cell.index].across;
  return across - from - cell.share * (line[cell.index + 1].across - from);
}

inline Point direction_of(const Line& line, Cell cell) {
  const Point from = line[cell.index].along;
  return moved(from, between(from, line[cell.index + 1].along), cell.share);
}

struct Lane {
  Line line;
  Profile speeds;
};

/// All that is worked out about a track before the race.
struct Lanes {
  /// The racing line, then lanes from the left edge to the right. Their speeds are the highest
  /// from which the own car can still brake for all that follows.
  std::vector<Lane> own;
  /// The track's centre line, at the opponent's limit speeds.
  Lane centre;
  Profile opponent_racing_speeds;
  Profile racing_speeds;  ///< Of the own car on a flying lap.
  Profile racing_times;   ///< From the start line, on that lap.
};

Lanes lay_lanes(const Track& track, const Road& road, const Car& car, const Car& opponent,
                const PlannerSettings& settings);

/// When a flying lap of the racing line passes `s`: the measure of progress.
double racing_time(const Road& road, const Lanes& lanes, double s);

}  // namespace vecgame::detail::planning
