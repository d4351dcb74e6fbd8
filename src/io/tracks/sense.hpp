#pragma once

#include "io/tracks/reading.hpp"

namespace vecgame::detail {

/// "line 12", or "point 11" for a file that has no lines to speak of.
std::string place_of(const Reading& reading, std::size_t point);

/// These throw InputError for a point far from the rest, and for a road that turns back on itself.
void check_wild_steps(const Reading& reading);
void check_turns(const Reading& reading);

/// Puts one point in place of all that a log has where the car stood.
void drop_standing(Reading& reading);

/// Cuts a log that goes round more than once down to one lap, without any pit lane.
void keep_one_lap(Reading& reading);

/// Throws InputError for a road that no car fits, or that is wider than it is long.
void check_widths(const Track& track);

}  // namespace vecgame::detail
