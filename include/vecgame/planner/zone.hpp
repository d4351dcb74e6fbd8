#pragma once

#include <limits>
#include <string>

namespace vecgame {

/// A stretch of the lap that is driven in its own way. Where zones overlap, the stricter holds.
struct Zone {
  std::string name;
  double from = 0;  ///< Metres along the centre line. It runs over the finish line if `to` is less.
  double to = 0;
  double grip_share = 0;  ///< In place of the planner's, unless it is 0.
  double speed_limit = std::numeric_limits<double>::infinity();
  double room = 0;      ///< Metres more to keep from the walls, where the road is wide enough.
  bool passing = true;  ///< If false, it draws level with no moving car here.
};

}  // namespace vecgame
