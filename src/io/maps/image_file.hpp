#pragma once

#include <array>

#include "io/input_file.hpp"
#include "io/maps/occupancy_grid.hpp"

namespace vecgame::detail {

/// Whether a file begins as a PNG or a PGM does.
bool is_map_image(std::string_view head);

/// What each grey, from black to white, stands for.
using GreyMeanings = std::array<std::uint8_t, 256>;

/// Colours count by their mean, as in ROS, and what is transparent is wall.
OccupancyGrid read_map_image(InputFile file, const GreyMeanings& meanings);

}  // namespace vecgame::detail
