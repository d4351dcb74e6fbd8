#pragma once

namespace vecgame {

/// A stretch where the lidar sees a wall that is not where the map has it, at its worst point.
struct MovedWall {
  double x = 0;
  double y = 0;
  double depth = 0;  ///< Metres into the road; negative for a wall that has moved away from it.
};

}  // namespace vecgame
