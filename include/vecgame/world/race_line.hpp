#pragma once

#include <vector>

namespace vecgame {

struct RacePoint {
  double x = 0;
  double y = 0;
  double speed = 0;  ///< The most to drive at. A line without speeds has 0 throughout.
};

/// A line round a track, in the direction of travel.
using RaceLine = std::vector<RacePoint>;

}  // namespace vecgame
