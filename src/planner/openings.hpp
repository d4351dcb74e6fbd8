#pragma once

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// A stretch with room beside a car, on which the own one would gain on it. It is in metres of the
/// race line, and in seconds.
struct Opening {
  double from = 0, to = 0;
  float side = 0;
  double ends = 0;     ///< From now until the own car is ahead, or has run out of room.
  double lasts = 0;    ///< The part of that which it spends beside the other.
  double lacking = 0;  ///< What is left to make up at `to`. Below 0, that is to spare.
  double room = 0;     ///< The least that is spare between the own car and the wall.
  double its_speed = 0, own_speed = 0;  ///< At `from`.
};

inline constexpr std::size_t kMostOpenings = 12;

/// Finds the nearest openings on each side of thing `k`, within a lap, from the laps that it has
/// been seen to drive. `found` must have room for `kMostOpenings`.
void find_openings(const Setup& setup, const Window& window, const Thing& thing, std::size_t k,
                   std::vector<Opening>& found);

}  // namespace vecgame::detail::planning
