#pragma once

#include "io/tracks/reading.hpp"

namespace vecgame::detail {

/// "line 12", or "point 11" for a file that has no lines to speak of.
std::string place_of(const Reading& reading, std::size_t point);

/// Throws InputError for a point far from the rest, and for a road that turns back on itself.
void check_steps(const Reading& reading);

/// Cuts a log that goes round more than once down to its first lap.
void keep_one_lap(Reading& reading);

/// Throws InputError for a road that no car fits, or that is wider than it is long.
void check_widths(const Track& track);

}  // namespace vecgame::detail
