#include "io/maps/room.hpp"

#include <algorithm>
#include <array>

namespace vecgame::detail {

FreeSpace flood(const OccupancyGrid& grid, int x, int y) {
  constexpr std::uint8_t kFree = OccupancyGrid::kFree, kFound = kFree + 1;
  FreeSpace space;
  const auto row_at = [&](int row) {
    return grid.cells().data() + static_cast<std::ptrdiff_t>(row) * grid.width;
  };
  const auto claim = [&](int from, int row) {
    std::uint8_t* const cells = row_at(row);
    int to = from;
    while (cells[from - 1] == kFree) --from;
    while (cells[to + 1] == kFree) ++to;
    std::fill(cells + from, cells + to + 1, kFound);
    space.runs.push_back({row, from, to});
    return to;
  };
  claim(x, y);
  std::int64_t on_edge = 0;
  for (std::size_t next = 0; next < space.runs.size(); ++next) {
    const FreeSpace::Run run = space.runs[next];
    space.box.add(run.from, run.y);
    space.box.add(run.to, run.y);
    space.area += run.to - run.from + 1;
    on_edge += run.y == 1 || run.y == grid.height - 2
                   ? run.to - run.from + 1
                   : (run.from == 1) + (run.to == grid.width - 2);
    for (const int row : {run.y - 1, run.y + 1}) {
      for (int at = run.from; at <= run.to; ++at) {
        if (row_at(row)[at] == kFree) at = claim(at, row);
      }
    }
  }
  space.outside = on_edge > grid.width + grid.height;
  return space;
}

// The frame is two cells wide, so that a wall's face has neighbours on every side.
Room::Room(const FreeSpace& space, int speck)
    : left_(space.box.left - 2),
      top_(space.box.top - 2),
      width_(space.box.right - left_ + 3),
      height_(space.box.bottom - top_ + 3),
      kinds_(static_cast<std::size_t>(width_) * height_),
      clean_floor_(space.area) {
  floor_.reserve(space.area);
  for (const FreeSpace::Run& run : space.runs) {
    for (int x = run.from; x <= run.to; ++x) floor_.push_back((run.y - top_) * width_ + x - left_);
  }
  for (const MapCell cell : floor_) kinds_[cell] = kFloor;
  std::vector<MapCell> faces;
  for (const MapCell cell : floor_) {
    for (const int row : {-width_, 0, width_}) {
      for (const MapCell beside : {cell + row - 1, cell + row, cell + row + 1}) {
        if (kinds_[beside] != kSolid) continue;
        kinds_[beside] = kFace;
        faces.push_back(beside);
      }
    }
  }
  walls_.push_back(trace_wall(std::ranges::min(faces)));
  for (const MapCell cell : faces) {
    if (kinds_[cell] != kFace) continue;
    Wall wall = trace_wall(cell);
    wall.box.extent() <= speck ? wipe(wall) : walls_.push_back(std::move(wall));
  }
}

Room::Wall Room::trace_wall(MapCell first) {
  Wall wall{{}, {first}};
  const std::int32_t kind = kinds_[first] = kFirstWall + static_cast<int>(walls_.size());
  for (std::size_t next = 0; next < wall.face.size(); ++next) {
    const MapCell cell = wall.face[next];
    wall.box.add(cell % width_, cell / width_);
    for (const int row : {-width_, 0, width_}) {
      for (const MapCell beside : {cell + row - 1, cell + row, cell + row + 1}) {
        if (kinds_[beside] != kFace) continue;
        kinds_[beside] = kind;
        wall.face.push_back(beside);
      }
    }
  }
  return wall;
}

void Room::wipe(const Wall& speck) {
  specks_.push_back(speck.face[0]);
  std::size_t next = floor_.size();
  for (const MapCell cell : speck.face) kinds_[floor_.emplace_back(cell)] = kFloor;
  for (; next < floor_.size(); ++next) {
    for (const int step : {-width_, -1, 1, width_}) {
      if (kinds_[floor_[next] + step] == kSolid)
        kinds_[floor_.emplace_back(floor_[next] + step)] = kFloor;
    }
  }
}

/// Each cell hands its nearest wall on to its neighbours, nearest cells first.
void Room::measure() {
  nearest_.assign(kinds_.size(), -1);
  std::vector<std::vector<MapCell>> rings(1);
  for (const Wall& wall : walls_)
    rings[0].insert(rings[0].end(), wall.face.begin(), wall.face.end());
  for (const MapCell cell : rings[0]) nearest_[cell] = cell;
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    for (std::size_t k = 0; k < rings[ring].size(); ++k) {
      const MapCell cell = rings[ring][k], wall = nearest_[cell];
      for (const MapCell beside : {cell - width_, cell - 1, cell + 1, cell + width_}) {
        if (!is_floor(beside) || nearest_[beside] == wall) continue;
        const std::int64_t gap = squared_gap(beside, wall);
        if (nearest_[beside] >= 0 && gap >= squared_gap(beside, nearest_[beside])) continue;
        nearest_[beside] = wall;
        const auto later =
            std::max(static_cast<std::size_t>(std::sqrt(static_cast<double>(gap))), ring);
        if (later >= rings.size()) rings.resize(later + 1);
        rings[later].push_back(beside);
      }
    }
    std::vector<MapCell>().swap(rings[ring]);
  }
}

Walls Room::floor_plan(const OccupancyGrid& grid, int reach) const {
  // A scan that is a little out lands inside the walls, and is drawn back only from within this
  // rim.
  constexpr int kRim = 8;
  Walls plan{width_ + 2 * kRim, height_ + 2 * kRim,
             grid.to_world({1.0 * left_ - kRim, top_ + height_ + kRim - 1.0}), grid.yaw,
             grid.resolution};
  plan.free.resize(static_cast<std::size_t>(plan.width) * plan.height);
  for (std::size_t k = 0; k < floor_.size(); ++k) {
    const std::size_t row = height_ - 1 - floor_[k] / width_ + kRim;
    plan.free[row * plan.width + floor_[k] % width_ + kRim] =
        k < clean_floor_ || clearance(floor_[k]) > reach;
  }
  return plan;
}

Point Room::place_of(MapCell cell) const {
  const int x = cell % width_ + left_, y = cell / width_ + top_;
  return {static_cast<double>(x), static_cast<double>(y)};
}

MapCell Room::cell_at(Point place) const {
  const auto within = [](double at, int size) {
    return static_cast<int>(std::clamp(at + 0.5, 0.0, size - 1.0));
  };
  return within(place.y - top_, height_) * width_ + within(place.x - left_, width_);
}

}  // namespace vecgame::detail
