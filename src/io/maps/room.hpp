#pragma once

#include <vector>

#include "io/maps/occupancy_grid.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {

/// An index into a grid.
using MapCell = std::int32_t;

struct CellBox {
  int left = INT32_MAX, top = INT32_MAX, right = -1, bottom = -1;

  void add(int x, int y) {
    *this = {std::min(left, x), std::min(top, y), std::max(right, x), std::max(bottom, y)};
  }
  int extent() const { return std::max(right - left, bottom - top) + 1; }
};

/// All the free cells that can be reached from one of them. A diagonal gap lets nothing through.
struct FreeSpace {
  struct Run {
    int y, from, to;
  };

  std::vector<Run> runs;
  CellBox box;
  std::int64_t area = 0;
  bool outside =
      false;  ///< It lines so much of the image's edge that it is what surrounds a track.
};

/// Marks the space's cells in the grid as more than kFree, so that each is found once.
FreeSpace flood(const OccupancyGrid& grid, int x, int y);

/// One free space with the walls about it, cut out of the map.
class Room {
 public:
  /// Walls that do not touch each other. The first surrounds the room, and the rest are islands.
  struct Wall {
    CellBox box;
    std::vector<MapCell> face;  ///< Its cells that touch the room.
  };

  /// Islands of up to `speck` cells across are wiped away.
  Room(const FreeSpace& space, int speck);

  /// Finds each cell's nearest wall, which the functions below need.
  void measure();

  /// The cells that a car may drive on, in the map's frame. A speck within `reach` cells of a wall
  /// is more likely a ragged piece of that wall than noise, and is put back.
  Walls floor_plan(const OccupancyGrid& grid, int reach) const;

  std::span<const Wall> walls() const { return walls_; }
  /// A cell of each.
  std::span<const MapCell> specks() const { return specks_; }
  int width() const { return width_; }
  std::span<const MapCell> floor() const { return floor_; }

  /// To and from the whole map's cells. A place beyond the room gives a cell of wall.
  Point place_of(MapCell cell) const;
  MapCell cell_at(Point place) const;

  bool is_floor(MapCell cell) const { return kinds_[cell] == kFloor; }
  MapCell nearest(MapCell cell) const { return nearest_[cell]; }
  int nearest_wall(MapCell cell) const { return kinds_[nearest_[cell]] - kFirstWall; }
  double clearance(MapCell cell) const {
    return std::sqrt(static_cast<double>(squared_gap(cell, nearest_[cell])));
  }

 private:
  static constexpr std::int32_t kSolid = 0, kFloor = 1, kFace = 2, kFirstWall = 3;

  Wall trace_wall(MapCell first);
  void wipe(const Wall& speck);
  std::int64_t squared_gap(MapCell a, MapCell b) const {
    const std::int64_t dx = a % width_ - b % width_, dy = a / width_ - b / width_;
    return dx * dx + dy * dy;
  }

  int left_, top_, width_, height_;
  std::vector<std::int32_t> kinds_;
  std::vector<MapCell> nearest_, floor_;
  std::vector<Wall> walls_;
  std::size_t clean_floor_;  ///< The cells of `floor_` after this many were specks.
  std::vector<MapCell> specks_;
};

}  // namespace vecgame::detail
