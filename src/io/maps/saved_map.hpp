#pragma once

#include "io/text_file.hpp"
#include "vecgame/estimation/moved_wall.hpp"

namespace vecgame::detail {

/// The picture that goes with a map's YAML file. Throws InputError for a name that is none.
std::string image_beside(const std::string& yaml);

/// Runs a pilot's log through a pilot again, and writes its map with the walls where the lidar saw
/// them. Throws InputError for a log with no map, or no scans.
std::vector<MovedWall> save_map(const std::string& log, const std::string& yaml);

}  // namespace vecgame::detail
