#pragma once

#include <span>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// Where the centre line passes over itself, as on a bridge.
struct Crossing {
  Point where;
  double first_s = 0;
  double second_s = 0;
};

inline constexpr std::size_t kMaxCrossings = 1000;

/// The crossings in order along the road, or `kMaxCrossings` of them in a hopeless tangle. Loops
/// too small to drive round are noise, and are left out.
std::vector<Crossing> find_crossings(std::span<const TrackPoint> points, bool closed);

}  // namespace vecgame::detail
