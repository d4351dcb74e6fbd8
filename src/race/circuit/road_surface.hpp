#pragma once

#include <vector>

#include "vecgame/world/track.hpp"
#include "world/crossings.hpp"
#include "world/polyline.hpp"

namespace vecgame::detail {

/// How far `to` is ahead of `from` along the track: on a loop, the shorter way round.
double gap_along(const Track& track, double from, double to);

/// Where there is tarmac, and on which level. A place is always given with the `s` of the car that
/// is there, since at a bridge a position alone does not say which road is meant.
class RoadSurface {
 public:
  explicit RoadSurface(Track track);

  /// Whether the body is clear of a map's walls, or else has all four corners on the road.
  /// `place` is that of the body's centre.
  bool holds(const Car& car, const CarState& state, TrackPlace place) const;

  bool holds(Point point, double near_s) const;

  /// False if one place is on a bridge and the other on the road below it.
  bool same_level(double s, double other_s) const;

 private:
  bool beside_piece(std::size_t piece, Point point) const;

  Track track_;
  Polyline line_;
  std::vector<Crossing> crossings_;
  double narrowest_side_;
};

/// The road's edge to the left (`side` 1) or the right (-1), for drawing. The two have equally
/// many points. Where an edge would loop back over the tarmac, it waits at the fold instead.
std::vector<Point> road_edge(const Track& track, int side);

}  // namespace vecgame::detail
