#include "io/maps/map_road.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/maps/midway.hpp"

namespace vecgame::detail {

namespace {

constexpr double kLargestSpeck = 0.15;  // Metres across.
/// A road is at least this many cells wide. A narrower ring is the gap in a double wall.
constexpr std::int64_t kLeastRoadCells = 4;
/// Where there is this many times the room that there is at the start, the road has been left.
constexpr double kOpenGround = 3;

class LoopSearch {
 public:
  LoopSearch(std::shared_ptr<OccupancyGrid> grid, std::string source)
      : grid_(std::move(grid)),
        source_(std::move(source)),
        speck_(std::max(2, static_cast<int>(kLargestSpeck / grid_->resolution + 1e-6))) {}

  Reading find(const std::optional<StartPose>& given) {
    const StartPose start = given.value_or(StartPose());
    const Point at = grid_->to_cells(start.at);
    const std::optional<FreeSpace> first = space_at(at);
    if (given && !first) {
      throw InputError(fmt::format("{}: the start ({}, {}) is in a wall, or off the map", source_,
                                   start.at.x, start.at.y));
    }
    if (std::optional<Room> room = first ? ring_of(*first) : std::nullopt) {
      Reading reading = road_in(*room, at);
      if (!given) start_at_origin(reading);
      return reading;
    }
    std::optional<Room> largest = given ? std::nullopt : largest_ring();
    if (!largest) explain(first, at);
    Reading reading = road_in(*largest, std::nullopt);
    run_anticlockwise(reading);
    reading.notes.emplace_back(
        "the origin is not on a loop, so the largest was taken, anticlockwise; --start X,Y,HEADING "
        "picks another");
    return reading;
  }

 private:
  std::optional<FreeSpace> space_at(Point at) const {
    if (!(at.x > 0 && at.y > 0 && at.x < grid_->width - 1 && at.y < grid_->height - 1))
      return std::nullopt;
    const auto x = static_cast<int>(std::lround(at.x)), y = static_cast<int>(std::lround(at.y));
    if (grid_->cells()[y * grid_->width + x] != OccupancyGrid::kFree) return std::nullopt;
    return flood(*grid_, x, y);
  }

  std::optional<Room> ring_of(const FreeSpace& space) const {
    if (space.outside || space.area < 2 * kLeastRoadCells * space.box.extent()) return std::nullopt;
    Room room(space, speck_);
    if (main_island(room) == 0 ||
        space.area < kLeastRoadCells * std::ssize(room.walls()[0].face) * 2 / 3)
      return std::nullopt;
    return room;
  }

  std::optional<Room> largest_ring() const {
    constexpr std::size_t kMostTried = 16;
    std::vector<FreeSpace> spaces;
    const std::span<std::uint8_t> cells = grid_->cells();
    for (auto at = cells.begin();
         (at = std::find(at, cells.end(), OccupancyGrid::kFree)) != cells.end();) {
      const auto index = static_cast<int>(at - cells.begin());
      FreeSpace space = flood(*grid_, index % grid_->width, index / grid_->width);
      if (space.outside || space.area < 2 * kLeastRoadCells * space.box.extent()) continue;
      const auto smallness = [](const FreeSpace& each) { return -each.box.extent(); };
      const auto rank = std::ranges::upper_bound(spaces, smallness(space), {}, smallness);
      spaces.insert(rank, std::move(space));
      if (spaces.size() > kMostTried) spaces.pop_back();
    }
    for (const FreeSpace& space : spaces) {
      if (std::optional<Room> room = ring_of(space)) return room;
    }
    return std::nullopt;
  }

  Reading road_in(Room& room, std::optional<Point> start) const {
    room.measure();
    Reading reading{.points = midway_loop(room, start), .closed = true, .backdrop = {grid_}};
    if (reading.points.empty()) refuse("the way round is pinched shut", std::nullopt);
    for (TrackPoint& point : reading.points) {
      const Point at = grid_->to_world(position(point));
      point = {at.x, at.y, point.right * grid_->resolution, point.left * grid_->resolution};
    }
    reading.walls = std::make_shared<const Walls>(room.floor_plan(*grid_, 2 * speck_));
    const auto note = [&](std::string_view what, std::size_t count, MapCell first) {
      const Point at = grid_->to_world(room.place_of(first));
      reading.placed_notes.push_back(
          {fmt::format("{}: {}, {} ({:.2f}, {:.2f})", what, count,
                       count > 1 ? "the first near" : "near", at.x, at.y),
           at});
    };
    if (!room.specks().empty()) {
      note(fmt::format("specks on the road of up to {:.2g} m were taken for noise",
                       speck_ * grid_->resolution),
           room.specks().size(), room.specks()[0]);
    }
    if (room.walls().size() > 2) {
      const auto size = [](const Room::Wall& wall) { return wall.face.size(); };
      note("pieces of wall that stand apart are passed on their wider side",
           room.walls().size() - 2,
           std::ranges::min_element(room.walls().subspan(1), {}, size)->face[0]);
    }
    return reading;
  }

  static void run_anticlockwise(Reading& reading) {
    std::vector<TrackPoint>& points = reading.points;
    double area = 0;
    for (std::size_t i = 0; i < points.size(); ++i)
      area += cross(position(points[i]), position(points[(i + 1) % points.size()]));
    if (area > 0) return;
    std::ranges::reverse(points);
    for (TrackPoint& point : points) std::swap(point.left, point.right);
  }

  static void start_at_origin(Reading& reading) {
    const Track road(reading.points, true);
    reading.start = {position(road.at(road.project({}).s)), 0};
    reading.notes.emplace_back(
        "a map has no direction, so the lap runs from the origin towards +x; --start X,Y,HEADING "
        "says otherwise");
  }

  /// Spreads out from the start. The first open ground that is reached lies beyond the leak.
  [[noreturn]] void explain(const std::optional<FreeSpace>& space, Point start) const {
    if (!space)
      refuse(
          "the origin is in a wall or off the map; give a place on the road as --start X,Y,HEADING "
          "to find the leak",
          std::nullopt);
    Room room(*space, speck_);
    room.measure();
    std::vector<MapCell> reached = {room.cell_at(start)};
    std::vector<bool> seen(std::ranges::max(room.floor()) + 1);
    double road = 0;
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const MapCell cell = reached[next];
      const Point at = room.place_of(cell);
      if (distance(at, start) <= 2 * road + 2) road = std::max(road, room.clearance(cell));
      const bool at_edge =
          std::min({at.x, at.y, grid_->width - 1 - at.x, grid_->height - 1 - at.y}) <= 1;
      if (at_edge || room.clearance(cell) > kOpenGround * road) {
        if (distance(at, start) <= 2 * road + 2) break;
        refuse("the wall leaks near",
               at_edge ? lip_before(room, reached, at) : room.place_of(room.nearest(cell)));
      }
      for (const MapCell beside : {cell - room.width(), cell - 1, cell + 1, cell + room.width()}) {
        if (!room.is_floor(beside) || seen[beside]) continue;
        seen[beside] = true;
        reached.push_back(beside);
      }
    }
    if (space->outside)
      refuse("the start is not between walls; give a place on the road as --start X,Y,HEADING",
             std::nullopt);
    refuse("the road is blocked, or ends, near", room.place_of(reached.back()));
  }

  /// The frame of the image is no wall that could leak, so this is the nearest real one.
  Point lip_before(const Room& room, std::span<const MapCell> reached, Point edge) const {
    Point lip = edge;
    double least = INFINITY;
    for (const MapCell cell : reached) {
      const Point wall = room.place_of(room.nearest(cell));
      const bool real =
          std::min({wall.x, wall.y, grid_->width - 1 - wall.x, grid_->height - 1 - wall.y}) > 0;
      if (!real || distance(wall, edge) >= least) continue;
      least = distance(wall, edge);
      lip = wall;
    }
    return lip;
  }

  [[noreturn]] void refuse(std::string_view cause, std::optional<Point> where) const {
    if (where) where = grid_->to_world(*where);
    throw NoLoopError(
        fmt::format("{}: the map has no closed loop: {}{}", source_, cause,
                    where ? fmt::format(" ({:.2f}, {:.2f}); `vecgame track --html` shows the place",
                                        where->x, where->y)
                          : ""),
        {grid_}, where);
  }

  std::shared_ptr<OccupancyGrid> grid_;
  std::string source_;
  int speck_;
};

}  // namespace

Reading road_of_map(const std::shared_ptr<OccupancyGrid>& grid, const std::string& source,
                    const std::optional<StartPose>& start) {
  return LoopSearch(grid, source).find(start);
}

}  // namespace vecgame::detail
