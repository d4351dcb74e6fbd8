#pragma once

#include "io/maps/shades.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

/// Notes where the road that was found in a map is narrowed by grey cells, and where a wall beside
/// it has a gap.
void note_wall_flaws(const OccupancyGrid& greys, const GreyScale& scale, Reading& road);

}  // namespace vecgame::detail
