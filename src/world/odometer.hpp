#pragma once

#include "vecgame/world/track.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// Follows a car along a track, counting on past the finish line.
class TrackOdometer {
 public:
  explicit TrackOdometer(Track track) : track_(std::move(track)) {}

  /// Returns false if the car cannot have driven here from its last place.
  bool follow(Point at) {
    const TrackPlace near = track_.project(at, place_.s);
    const TrackSample road = track_.at(near.s);
    const double width = road.left + road.right;
    const bool drove =
        last_ && distance(*last_, at) < 2 * width && distance(position(road), at) < 1.5 * width;
    last_ = at;
    place_ = drove ? near : track_.project(at);
    return drove;
  }

  void reset() { last_.reset(); }
  const TrackPlace& place() const { return place_; }
  const Track& track() const { return track_; }

 private:
  Track track_;
  TrackPlace place_;
  std::optional<Point> last_;
};

}  // namespace vecgame::detail
