#pragma once

#include <string>

#include "io/text_file.hpp"
#include "vecgame/world/race_line.hpp"

namespace vecgame::detail {

/// A table of x, y and perhaps speed, or ForzaETH's global_waypoints.json. Guesses go in `notes`.
RaceLine read_race_line(const std::string& path, Notes& notes);

/// The same for text in memory. `source` is its name in messages.
RaceLine parse_race_line(std::string_view text, const std::string& source, Notes& notes);

/// A table that `read_race_line` reads back.
std::string race_line_csv(const RaceLine& line);

}  // namespace vecgame::detail
