#pragma once

#include <vector>

#include "vecgame/estimation/detector.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline std::vector<Field> detector_fields(DetectorSettings& s) {
  return {
      {"x", &s.x, -100, 100, "metres from the body's centre forward to the lidar"},
      {"y", &s.y, -100, 100, "metres to the left"},
      {"heading", &s.heading, -7, 7, "radians by which the lidar is turned to the left"},
      {"margin", &s.margin, 0, 1.5, "car widths from an edge within which echoes are of the wall"},
      {"reach", &s.reach, 1, 1000, "car lengths beyond which echoes are ignored"},
      {"upside_down", &s.upside_down, 0, 1, "the scan's angles count to the right"},
      {"walls", &s.walls, 0, 1, "the road has walls for the lidar to see"}};
}

}  // namespace vecgame::detail
