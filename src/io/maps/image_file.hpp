#pragma once

#include "io/input_file.hpp"
#include "io/maps/occupancy_grid.hpp"

namespace vecgame::detail {

/// Whether a file begins as a PNG, a PGM or a BMP does.
bool is_map_image(std::string_view head);

/// In place of a grey, for what is transparent. No other cell has this value.
inline constexpr std::uint8_t kClearCell = 1;

/// Each cell is a grey, from 0 for black to 255. Colours count by their mean, as in ROS.
OccupancyGrid read_map_image(InputFile file);

}  // namespace vecgame::detail
