#pragma once

#include "io/maps/occupancy_grid.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

/// The loop through `start`, or else through the origin, or else the largest. Throws NoLoopError.
Reading road_of_map(const std::shared_ptr<OccupancyGrid>& grid, const std::string& source,
                    const std::optional<StartPose>& start);

}  // namespace vecgame::detail
