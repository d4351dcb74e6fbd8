#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/maps/occupancy_grid.hpp"

namespace vecgame::detail {

/// What a map's YAML says of its greys.
struct GreyScale {
  bool negated = false, raw = false;
  double free = 0.196;     ///< A cell is free if it is less occupied than this,
  double occupied = 0.65;  ///< and surely a wall if more than this.

  double occupancy(int grey) const {
    return raw ? grey / 100.0 : 1 - (negated ? 255 - grey : grey) / 255.0;
  }
};

/// One way to tell an image's floor from its walls.
struct Shading {
  std::array<std::uint8_t, 256> meanings{};
  std::string note;  ///< Empty for the way that the YAML gives.

  /// Turns a grid of greys into one of floor and wall.
  void apply(const OccupancyGrid& grid) const;
};

/// The ways that an image of these greys may be meant, the likeliest first.
std::vector<Shading> shadings_of(const OccupancyGrid& greys, const GreyScale& scale);

}  // namespace vecgame::detail
