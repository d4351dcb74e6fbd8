#pragma once

#include "race/venue.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// The road alone.
Scenery scenery_of(const Track& track);

/// The free cells' outlines, through the middles of their sides. Each has the road on its left.
std::vector<std::vector<Point>> wall_outlines(const Walls& walls);

/// The road and the bodies, as web/race/run.js reads them.
PageJson scenery_json(const Scenery& scenery);

}  // namespace vecgame::detail
