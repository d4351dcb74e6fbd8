#include "io/maps/midway.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "io/tracks/loop_smoothing.hpp"

namespace vecgame::detail {

namespace {

/// Two cells side by side whose nearest walls differ: a step of the ridge between those walls.
struct RidgeStep {
  double clearance;
  MapCell one, other;
};

std::vector<RidgeStep> ridge_steps(const Room& room) {
  std::vector<RidgeStep> steps;
  for (const MapCell cell : room.floor()) {
    for (const MapCell beside : {cell + 1, cell + room.width(), cell - 1, cell - room.width()}) {
      if (room.nearest_wall(cell) == room.nearest_wall(beside) ||
          (beside < cell && room.is_floor(beside)))
        continue;
      steps.push_back({room.clearance(cell) + room.clearance(beside), cell, beside});
    }
  }
  std::ranges::stable_sort(steps, {}, &RidgeStep::clearance);
  return steps;
}

bool is_large(const Room& room, int wall) {
  return 5 * room.walls()[wall].box.extent() >= room.walls()[0].box.extent();
}

/// The two walls that the loop must run between.
std::array<int, 2> flanks(const Room& room, std::span<const RidgeStep> steps,
                          std::optional<Point> start) {
  std::array<int, 2> walls = {0, main_island(room)};
  double least = INFINITY;
  for (const RidgeStep& step : steps) {
    const int one = room.nearest_wall(step.one), other = room.nearest_wall(step.other);
    const double away = start ? distance(room.place_of(step.one), *start) : INFINITY;
    if (away >= std::min(least, step.clearance) || !is_large(room, one) || !is_large(room, other))
      continue;
    least = away;
    walls = {one, other};
  }
  return walls;
}

/// Joins each wall to one flank or the other, narrowest gaps first, so that the loop keeps the
/// widest. Returns each wall's flank, and a step of the ridge between the two.
std::pair<std::vector<int>, RidgeStep> take_sides(const Room& room, std::optional<Point> start) {
  const std::vector<RidgeStep> steps = ridge_steps(room);
  const std::array<int, 2> kept = flanks(room, steps, start);
  std::vector<int> leader(room.walls().size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto group = [&](int wall) {
    while (leader[wall] != wall) wall = leader[wall] = leader[leader[wall]];
    return wall;
  };
  const auto is_flank = [&](int wall) { return wall == kept[0] || wall == kept[1]; };
  RidgeStep parting{};
  for (const RidgeStep& step : steps) {
    const int one = group(room.nearest_wall(step.one)),
              other = group(room.nearest_wall(step.other));
    if (one == other) continue;
    if (!is_flank(one) || !is_flank(other)) {
      is_flank(one) ? leader[other] = one : leader[one] = other;
    } else if (parting.one == 0) {
      parting = step;
    }
  }
  for (int wall = 0; wall < std::ssize(leader); ++wall) leader[wall] = group(wall);
  return {leader, parting};
}

/// Follows the crack between the cells of the two sides until it closes.
std::vector<Point> trace_ridge(const Room& room, std::optional<Point> start) {
  const auto sides = take_sides(room, start);
  const RidgeStep& first = sides.second;
  if (first.one == 0) return {};
  const auto side_of = [&](MapCell cell) {
    return room.nearest(cell) < 0 ? -1 : sides.first[room.nearest_wall(cell)];
  };
  const int side = side_of(first.one), width = room.width();
  std::vector<Point> ridge;
  MapCell one = first.one, other = first.other;
  do {
    if (ridge.size() > 4 * room.floor().size() || room.nearest(other) < 0) return {};
    ridge.push_back(
        moved(room.place_of(one), between(room.place_of(one), room.place_of(other)), 0.5));
    const int across = other - one,
              ahead = std::abs(across) == 1 ? across * width : -across / width;
    if (side_of(one + ahead) != side) {
      other = one + ahead;
    } else if (side_of(other + ahead) == side) {
      one = other + ahead;
    } else {
      one += ahead;
      other += ahead;
    }
  } while (one != first.one || other != first.other);
  return ridge;
}

/// The distance to the nearest wall on one side. The nearest walls of the cells on the way there
/// include it, even if the line has left the ridge. 0 if the place is not on the floor.
double room_towards(const Room& room, Point at, Point side) {
  double least = INFINITY;
  for (double out = 0; out < least; out += std::max(1.0, out / 4)) {
    const MapCell cell = room.cell_at(moved(at, side, out));
    if (!room.is_floor(cell) || out > room.width() * 1e3)
      return std::max(std::min(least, out) - 0.5, 0.0);
    const Point wall = between(at, room.place_of(room.nearest(cell)));
    if (dot(wall, side) > 0) least = std::min(least, norm(wall));
  }
  return std::max(least - 0.5, 0.0);
}

}  // namespace

int main_island(const Room& room) {
  const auto islands = room.walls().subspan(1);
  const auto largest = std::ranges::max_element(
      islands, {}, [](const Room::Wall& wall) { return wall.box.extent(); });
  const auto index = static_cast<int>(largest - islands.begin()) + 1;
  return largest != islands.end() && is_large(room, index) ? index : 0;
}

std::vector<TrackPoint> midway_loop(const Room& room, std::optional<Point> start) {
  const std::vector<Point> ridge = trace_ridge(room, start);
  if (ridge.size() < 16) return {};
  double clearance = 0;
  for (const Point& at : ridge)
    clearance += room.clearance(room.cell_at(at)) / static_cast<double>(ridge.size());
  // Smoothing cuts corners, so a narrow place may need less of it.
  for (double blur = std::max(clearance / 2, 2.0); blur > 0.4; blur /= 2) {
    const std::vector<Point> fine = smoothed(ridge, true, blur / 3, blur);
    const std::vector<Point> line = smoothed(fine, true, std::max(clearance / 4, 1.5), 0);
    std::vector<TrackPoint> loop;
    for (std::size_t i = 0; i < line.size(); ++i) {
      const Point chord =
          between(line[(i + line.size() - 1) % line.size()], line[(i + 1) % line.size()]);
      const Point left = moved({}, {chord.y, -chord.x},
                               1 / std::max(norm(chord), 1e-9));  // A map's y runs downwards.
      loop.push_back({line[i].x, line[i].y, room_towards(room, line[i], {-left.x, -left.y}),
                      room_towards(room, line[i], left)});
    }
    if (std::ranges::all_of(loop,
                            [](const TrackPoint& point) { return point.left * point.right > 0; }))
      return loop;
  }
  return {};
}

}  // namespace vecgame::detail
