#pragma once

#include "planner/line/loop.hpp"
#include "world/room_to_walls.hpp"

namespace vecgame::detail::planning {

/// The offsets from a knot between which a disc of the body keeps its gap to the walls.
struct Gate {
  double left = 0, right = 0;  ///< Both count to the left.
  double gap = 0;              ///< It shrinks where the road is narrow.
  double track_s = 0;          ///< The distance along the track's centre line.
};

/// The room between a track's walls, as seen from any line along it.
class Corridor {
 public:
  Corridor(const Track& track, const Envelope& envelope);

  /// One for each knot. The first knot is near `first_s` along the track.
  std::vector<Gate> gates(const Loop& loop, double first_s) const;
  const RoomToWalls& room() const { return room_; }

 private:
  Gate gate(Point at, Point left, double curvature, double near_s) const;

  const Track& track_;
  const Envelope& envelope_;
  RoomToWalls room_;
};

}  // namespace vecgame::detail::planning
