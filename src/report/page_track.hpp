#pragma once

#include "io/track_file.hpp"
#include "race/zone_area.hpp"
#include "report/page_json.hpp"

namespace vecgame::detail {

/// What web/track/shape.js reads.
PageJson track_page_json(std::string_view name, const TrackFile& file, std::span<const Zone> zones);

/// What web/map/zones.js reads.
PageJson zones_json(std::span<const ZoneArea> areas);

}  // namespace vecgame::detail
