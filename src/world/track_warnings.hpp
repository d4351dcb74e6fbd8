#pragma once

#include <vector>

#include "world/bends.hpp"
#include "world/track_points.hpp"

namespace vecgame::detail {

/// Adds what a user should know about the road's shape: noise, corners, folds and crossings.
void warn_about_shape(const RoadPoints& road, const Polyline& line, const Bends& bends,
                      std::vector<TrackWarning>& warnings);

}  // namespace vecgame::detail
