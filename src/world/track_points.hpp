#pragma once

#include <optional>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// Points that make a road: no two in a row coincide, and a loop does not repeat its first.
struct RoadPoints {
  std::vector<TrackPoint> points;
  bool closed = false;
  double usual_width = 0;  ///< The median. It sets the scale below which detail does not matter.
};

double median_width(std::span<const TrackPoint> points);

/// Checks the points, drops repeats, and settles whether they form a loop. Throws InputError.
RoadPoints tidy_points(std::vector<TrackPoint> points, std::optional<bool> closed,
                       std::vector<TrackWarning>& warnings);

}  // namespace vecgame::detail
