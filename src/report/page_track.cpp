#include "report/page_track.hpp"

#include <algorithm>
#include <cmath>

#include "io/maps/occupancy_grid.hpp"
#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"
#include "report/pages.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {
namespace {

constexpr Index kMostTrackSamples = 6000;
constexpr std::size_t kMostWarningsShown = 200;

PageJson point_json(Point point) { return PageJson::array({point.x, point.y}); }

/// The track at its own points, or at an even sample of them.
PageJson track_shape_json(const Track& track) {
  const std::span<const TrackPoint> points = track.points();
  std::vector<double> along(points.size());
  for (std::size_t k = 1; k < points.size(); ++k) {
    along[k] =
        along[k - 1] + std::hypot(points[k].x - points[k - 1].x, points[k].y - points[k - 1].y);
  }
  std::vector<Point> centre, left, right;
  std::vector<double> s, width, curvature;
  for (const Index k : spread_indices(std::ssize(points), kMostTrackSamples)) {
    const TrackPoint& point = points[k];
    const TrackSample sample = track.at(along[k]);
    const Point normal = {-std::sin(sample.heading), std::cos(sample.heading)};
    centre.push_back({point.x, point.y});
    left.push_back({point.x + point.left * normal.x, point.y + point.left * normal.y});
    right.push_back({point.x - point.right * normal.x, point.y - point.right * normal.y});
    s.push_back(along[k]);
    width.push_back(point.left + point.right);
    curvature.push_back(sample.curvature);
  }
  NumberWriter profiles;
  profiles.series(s, 1e-3);
  profiles.series(width, 1e-3);
  profiles.series(curvature, 1e-6);
  return {{"lines", packed_lines({left, right, centre})}, {"profiles", packed(profiles.bytes())}};
}

/// A byte for each cell, which is 1 for a wall. A large map is shrunk so that no wall is lost.
PageJson map_json(const OccupancyGrid& grid) {
  constexpr int kMostSide = 2100;
  const int shrink = std::max(grid.width, grid.height) / kMostSide + 1;
  const int width = (grid.width - 3) / shrink + 1, height = (grid.height - 3) / shrink + 1;
  std::string walls(static_cast<std::size_t>(width) * height, 0);
  for (int y = 0; y < grid.height - 2; ++y) {
    const std::span<const std::uint8_t> row = grid.row(y);
    for (int x = 0; x < grid.width - 2; ++x) {
      if (row[x] == OccupancyGrid::kWall) walls[y / shrink * width + x / shrink] = 1;
    }
  }
  const auto corner = [&](int x, int y) {
    return point_json(grid.to_world({x * shrink + 0.5, y * shrink + 0.5}));
  };
  return {{"width", width},
          {"height", height},
          {"walls", packed(walls)},
          {"corners", {corner(0, 0), corner(width, 0), corner(0, height), corner(width, height)}}};
}

/// A track from a log has its walls, and no longer its map.
std::shared_ptr<const OccupancyGrid> map_of(const Walls& walls) {
  const auto grid = std::make_shared<OccupancyGrid>(walls.width, walls.height);
  for (int y = 0; y < walls.height; ++y) {
    for (int x = 0; x < walls.width; ++x) grid->row(walls.height - 1 - y)[x] = walls.is_free(x, y);
  }
  grid->resolution = walls.cell;
  grid->yaw = walls.yaw;
  grid->origin = moved(walls.origin, turned_by({1, 1}, unit(walls.yaw)), -walls.cell / 2);
  return grid;
}

PageJson backdrop_json(const Backdrop& backdrop) {
  PageJson cones = PageJson::array();
  for (const Cone& cone : backdrop.cones) cones.push_back({cone.at.x, cone.at.y, cone.side});
  return {{"map", backdrop.map ? map_json(*backdrop.map) : PageJson()},
          {"cones", std::move(cones)}};
}

PageJson projection_json(const Track& track, Point point) {
  const TrackPlace place = track.project(point);
  const TrackSample foot = track.at(place.s);
  return {{"point", point_json(point)},
          {"foot", point_json({foot.x, foot.y})},
          {"s", place.s},
          {"offset", place.offset}};
}

PageJson drawn_line_json(const DrawnLine& line, const Track& track) {
  std::vector<Point> points;
  std::vector<double> s, speed;
  for (const Index k : spread_indices(std::ssize(line.points), kMostTrackSamples)) {
    points.push_back(position(line.points[k]));
    s.push_back(track.project(points.back(), s.empty() ? 0 : s.back()).s);
    speed.push_back(line.points[k].speed);
  }
  NumberWriter profiles;
  profiles.series(s, 1e-3);
  profiles.series(speed, 1e-3);
  return {{"points", packed_lines({points})},
          {"profiles", packed(profiles.bytes())},
          {"length", line.length},
          {"lapTime", line.lap_time}};
}

}  // namespace

PageJson zones_json(std::span<const ZoneArea> areas) {
  PageJson list = PageJson::array();
  for (const auto& [zone, outline] : areas) {
    list.push_back({{"name", page_label(zone.name)},
                    {"outline", packed_lines({outline})},
                    {"gripShare", zone.grip_share},
                    {"speedLimit", zone.speed_limit},  // No limit becomes null.
                    {"room", zone.room},
                    {"passing", zone.passing}});
  }
  return list;
}

PageJson track_page_json(std::string_view name, const TrackFile& file,
                         std::span<const Zone> zones) {
  const Track& track = file.track;
  Backdrop backdrop = file.backdrop;
  if (!backdrop.map && track.walls()) backdrop.map = map_of(*track.walls());
  PageJson warnings = PageJson::array();
  for (std::size_t k = 0; k < std::min(file.warnings.size(), kMostWarningsShown); ++k) {
    const TrackWarning& warning = file.warnings[k];
    warnings.push_back({{"message", warning.message},
                        {"where", warning.where ? point_json(*warning.where) : PageJson()}});
  }
  return {{"name", name},
          {"points", track.points().size()},
          {"closed", track.closed()},
          {"length", track.length()},
          {"minWidth", track.min_width()},
          {"minRadius", track.min_radius()},  // A straight road's becomes null.
          {"warningCount", file.warnings.size()},
          {"warnings", std::move(warnings)},
          {"shape", track_shape_json(track)},
          {"backdrop", backdrop_json(backdrop)},
          {"zones", zones_json(zone_areas(track, zones))}};
}

std::string track_page(std::string_view name, const TrackFile& file,
                       std::optional<Point> projected) {
  PageJson data = track_page_json(name, file, {});
  if (projected) data["projection"] = projection_json(file.track, *projected);
  return framed_page(name, "web/track/main.js", page_text(data));
}

std::string line_page(std::string_view name, const TrackFile& file, const DrawnLine& line) {
  PageJson data = track_page_json(name, {file.track, line.notes, 0, file.backdrop}, line.zones);
  data["line"] = drawn_line_json(line, file.track);
  return framed_page(name, "web/track/main.js", page_text(data));
}

std::string no_loop_page(std::string_view name, const NoLoopError& error) {
  const PageJson data = {{"name", name},
                         {"message", error.what()},
                         {"where", error.where ? point_json(*error.where) : PageJson()},
                         {"backdrop", backdrop_json(error.backdrop)}};
  return framed_page(name, "web/track/no_loop.js", page_text(data));
}

}  // namespace vecgame::detail
