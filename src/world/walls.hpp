#pragma once

#include <cstdint>
#include <vector>

#include "world/plane.hpp"

namespace vecgame::detail {

/// The cells of a map about one road, row by row from the bottom. All beyond them is wall.
struct Walls {
  int width = 0, height = 0;
  Point origin;  ///< The middle of the first cell.
  double yaw = 0;
  double cell = 1;
  std::vector<std::uint8_t> free;

  bool is_free(int x, int y) const {
    return x >= 0 && y >= 0 && x < width && y < height &&
           free[static_cast<std::size_t>(y) * width + x] != 0;
  }
};

}  // namespace vecgame::detail
