#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <span>

#include "world/plane.hpp"

namespace vecgame::detail {

/// A map's cells, row by row from the top, inside a frame of one more cell of wall.
struct OccupancyGrid {
  static constexpr std::uint8_t kWall = 0, kFree = 1;

  /// The memory is not touched until it is filled, so a header that lies costs nothing.
  OccupancyGrid(int image_width, int image_height)
      : width(image_width + 2),
        height(image_height + 2),
        memory(static_cast<std::uint8_t*>(std::calloc(size(), 1)), std::free) {
    if (!memory) throw std::bad_alloc();
  }

  std::size_t size() const { return static_cast<std::size_t>(width) * height; }
  std::span<std::uint8_t> cells() const { return {memory.get(), size()}; }
  /// A row of the image, without the frame.
  std::span<std::uint8_t> row(int y) const {
    return cells().subspan(static_cast<std::size_t>(y + 1) * width + 1, width - 2);
  }

  /// A place in cells has a cell's middle at whole numbers, and y downwards.
  Point to_world(Point cell) const {
    const Point east = unit(yaw);
    return moved(moved(origin, east, (cell.x - 0.5) * resolution), {-east.y, east.x},
                 (height - 1.5 - cell.y) * resolution);
  }
  Point to_cells(Point world) const {
    const Point east = unit(yaw), away = between(origin, world);
    return {dot(east, away) / resolution + 0.5, height - 1.5 - cross(east, away) / resolution};
  }

  int width, height;
  std::unique_ptr<std::uint8_t, void (*)(void*)> memory;
  double resolution = 1;
  Point origin;  ///< The image's lower left corner.
  double yaw = 0;
};

}  // namespace vecgame::detail
