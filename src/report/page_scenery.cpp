#include "report/page_scenery.hpp"

#include "race/circuit/road_surface.hpp"
#include "report/page_frame.hpp"
#include "report/page_track.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {

Scenery scenery_of(const Track& track) {
  return {road_edge(track, 1), road_edge(track, -1), track.closed(), {}, "m", {}, track.walls()};
}

std::vector<std::vector<Point>> wall_outlines(const Walls& walls) {
  constexpr std::array<std::array<int, 2>, 4> kWays = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  std::vector<std::vector<Point>> outlines;
  std::vector<bool> traced(walls.free.size());
  const Point east = moved({}, unit(walls.yaw), walls.cell), north = {-east.y, east.x};
  for (std::size_t first = 0; first < traced.size(); ++first) {
    int x = static_cast<int>(first % walls.width), y = static_cast<int>(first / walls.width),
        way = 0;
    if (!walls.is_free(x, y) || walls.is_free(x, y - 1) || traced[first]) continue;
    std::vector<Point>& outline = outlines.emplace_back();
    do {
      const auto [ahead_x, ahead_y] = kWays[way];
      if (way == 0) traced[static_cast<std::size_t>(y) * walls.width + x] = true;
      outline.push_back(
          moved(moved(walls.origin, east, x + ahead_y / 2.0), north, y - ahead_x / 2.0));
      if (!walls.is_free(x + ahead_x, y + ahead_y)) {
        way = (way + 1) % 4;
      } else if (walls.is_free(x + ahead_x + ahead_y, y + ahead_y - ahead_x)) {
        x += ahead_x + ahead_y, y += ahead_y - ahead_x, way = (way + 3) % 4;
      } else {
        x += ahead_x, y += ahead_y;
      }
    } while (way != 0 || static_cast<std::size_t>(y) * walls.width + x != first);
  }
  return outlines;
}

PageJson scenery_json(const Scenery& scenery) {
  PageJson bodies = PageJson::array();
  for (const Car& car : scenery.cars)
    bodies.push_back({{"length", car.length}, {"width", car.width}});
  PageJson obstacles = PageJson::array();
  for (const auto& [box, s, last_step] : scenery.obstacles) {
    obstacles.push_back({{"place", {box.x, box.y}},
                         {"heading", box.heading},
                         {"length", box.length},
                         {"width", box.width},
                         {"lastStep", last_step}});
  }
  PageJson walls = PageJson::array();
  if (scenery.walls) {
    for (const std::vector<Point>& outline : wall_outlines(*scenery.walls))
      walls.push_back(packed_lines({outline}));
  }
  return {{"obstacles", std::move(obstacles)},
          {"walls", std::move(walls)},
          {"zones", zones_json(scenery.zones)},
          {"edges", packed_lines({scenery.left_edge, scenery.right_edge})},
          {"closed", scenery.closed},
          {"unit", scenery.length_unit},
          {"bodies", std::move(bodies)}};
}

}  // namespace vecgame::detail
