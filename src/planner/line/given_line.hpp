#pragma once

#include "planner/line/loop.hpp"
#include "world/room_to_walls.hpp"

namespace vecgame::detail::planning {

struct GivenLine {
  Loop loop;
  double first_s = 0;  ///< Along the track.
  std::vector<TrackWarning> notes;
};

/// One lap of a user's line, or the whole of an open road. Throws InputError, naming the point,
/// for a line that is not this track's.
GivenLine read_given_line(const Track& track, const RoomToWalls& room, const Envelope& envelope,
                          RaceLine points);

}  // namespace vecgame::detail::planning
