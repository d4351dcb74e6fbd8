#pragma once

#include <optional>
#include <span>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// The points that are a stride apart, so that a standing car's jitter shows no direction.
std::vector<std::size_t> strides_of(std::span<const TrackPoint> points, double stride);

/// Points from `first` up to `end`, where the path is back at `first`.
struct LapSpan {
  std::size_t first = 0, end = 0;
};

/// The first lap of a path that runs over its own trail for a while, wherever it began and ended.
std::optional<LapSpan> find_lap(std::span<const TrackPoint> points, double width);

}  // namespace vecgame::detail
