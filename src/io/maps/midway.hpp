#pragma once

#include <optional>

#include "io/maps/room.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// The index of the room's largest island, or 0 if none is large enough to race round.
int main_island(const Room& room);

/// The loop midway between a measured room's walls, with its widths, in the map's cells. It passes
/// each lesser island on the wider side. Of several ways round, it takes that through `start`.
std::vector<TrackPoint> midway_loop(const Room& room, std::optional<Point> start);

}  // namespace vecgame::detail
