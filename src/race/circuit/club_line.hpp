#pragma once

#include "vecgame/world/race_line.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// A line as a club racer would draw it, with nothing of the planner in it: the centre line, with
/// its bends eased within `cut` of the room that the road has. Its speeds use most of the car's
/// grip.
RaceLine club_line(const Track& track, const Car& car, double cut);

}  // namespace vecgame::detail
