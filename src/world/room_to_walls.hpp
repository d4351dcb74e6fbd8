#pragma once

#include <algorithm>
#include <optional>

#include "world/distance_field.hpp"

namespace vecgame::detail {

/// How far a point is from the walls of a track's map, or else from its edges; negative beyond
/// them. `near_s` says which road is meant, where one bridges another.
class RoomToWalls {
 public:
  explicit RoomToWalls(const Track& track) : track_(track) {
    if (track.walls()) field_.emplace(track, 0, 0);
  }

  double operator()(Point point, double near_s) const {
    if (field_) return field_->at(point).distance;
    const TrackPlace place = track_.project(point, near_s);
    const TrackSample road = track_.at(place.s);
    return std::min(road.left - place.offset, road.right + place.offset);
  }

  /// One deviation. A map's distances are smoothed over the corners of its cells.
  double error() const { return track_.walls() ? track_.walls()->cell / 8 : 0; }

 private:
  Track track_;
  std::optional<DistanceField> field_;
};

}  // namespace vecgame::detail
