#pragma once

#include <algorithm>
#include <span>

#include "vecgame/planner/zone.hpp"
#include "vecgame/world/track.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// A zone with the road that it covers, for drawing.
struct ZoneArea {
  Zone zone;
  std::vector<Point> outline;  ///< Along the left edge, and back along the right.
};

inline std::vector<ZoneArea> zone_areas(const Track& track, std::span<const Zone> zones) {
  std::vector<ZoneArea> areas;
  for (const Zone& zone : zones) {
    const double length = zone.to - zone.from + (zone.to < zone.from ? track.length() : 0);
    const int pieces = static_cast<int>(std::clamp(6 * length / track.min_width(), 2.0, 1000.0));
    std::vector<Point> outline(2 * static_cast<std::size_t>(pieces + 1));
    for (int k = 0; k <= pieces; ++k) {
      const TrackSample road = track.at(zone.from + length * k / pieces);
      const Point left = unit(road.heading + std::numbers::pi / 2);
      outline[k] = moved(position(road), left, road.left);
      outline[outline.size() - 1 - k] = moved(position(road), left, -road.right);
    }
    areas.push_back({zone, std::move(outline)});
  }
  return areas;
}

}  // namespace vecgame::detail
