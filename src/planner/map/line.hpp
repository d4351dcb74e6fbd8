#pragma once

#include <vector>

#include "planner/envelope.hpp"
#include "planner/map/smooth_line.hpp"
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

inline double across_at(const Line& line, Cell cell) {
  const double from = line[cell.index].across;
  return from + cell.share * (line[cell.index + 1].across - from);
}

/// How far `across` is to the left of a line.
inline double offset_from(const Line& line, Cell cell, double across) {
  return across - across_at(line, cell);
}

inline Point direction_of(const Line& line, Cell cell) {
  const Point from = line[cell.index].along;
  return moved(from, between(from, line[cell.index + 1].along), cell.share);
}

struct Lane {
  Line line;
  Profile speeds;
};

Line line_through(const Road& road, const std::vector<Gate>& gates, const Car& car,
                  LinePrices prices = {});

/// Within the envelope's ellipse and its steering, and to a stop before an open road ends. With
/// `flying`, also within what the engine can reach; otherwise a car that joins the line faster than
/// its last bend allowed need not slow down, and the speeds run past the top speed so that they can
/// be scaled. `caps`, if there are any, are further limits.
Profile speeds_along(const Road& road, const Line& line, const Envelope& envelope, bool flying,
                     const Profile& caps = {});

/// Seconds from the start line to each station.
Profile times_along(const Road& road, const Line& line, const Profile& speeds, const Car& car);

}  // namespace vecgame::detail::planning
