#pragma once

#include "planner/line/loop.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail::planning {

struct GivenLine {
  Loop loop;
  double first_s = 0;  ///< Along the track.
};

/// One lap of a user's line, or the whole of an open road. Throws InputError, naming the point,
/// for a line that is not this track's.
GivenLine read_given_line(const Track& track, const Car& car, const RaceLine& points);

}  // namespace vecgame::detail::planning
