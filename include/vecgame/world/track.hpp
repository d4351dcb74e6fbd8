#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "vecgame/world/car.hpp"

namespace vecgame {

namespace detail {
struct Walls;
}

/// A point of the centre line, with the road's width to each side of it.
struct TrackPoint {
  double x = 0;
  double y = 0;
  double right = 0;
  double left = 0;
};

/// A place in track coordinates: along the centre line, and to the left of it.
struct TrackPlace {
  double s = 0;
  double offset = 0;
};

/// The centre line at one distance along it. The position lies on the straight pieces; heading and
/// curvature are those of the smooth road that the points stand for. The heading is not wrapped:
/// it is continuous within a lap, and may jump by whole turns at the finish line.
struct TrackSample {
  double x = 0;
  double y = 0;
  double heading = 0;
  double curvature = 0;  ///< Positive in a left bend.
  double right = 0;
  double left = 0;
};

struct TrackWarning {
  std::string message;
  std::optional<Point> where;
};

/// A road about a centre line of straight pieces. It never changes, and copies share its memory.
/// `s` may be any number: it counts on past the finish line of a closed track, and an open road
/// runs straight on past its ends. `at` and `project` allocate nothing and never throw.
class Track {
 public:
  /// Drops repeated points. Unless told, decides from the gap between the ends whether the road is
  /// a loop. Throws InputError if the points make no road.
  explicit Track(std::vector<TrackPoint> points, std::optional<bool> closed = std::nullopt);

  std::span<const TrackPoint> points() const;
  bool closed() const;
  double length() const;
  double min_width() const;
  double min_radius() const;
  std::span<const TrackWarning> warnings() const;

  TrackSample at(double s) const;

  /// The nearest place on the whole centre line, with `s` from 0 to `length()`.
  TrackPlace project(Point point) const;

  /// The nearest place on the stretch around `near_s`, with `s` continuous with it. This is how to
  /// follow a car over the finish line, round a hairpin and through a crossing.
  TrackPlace project(Point point, double near_s) const;

  /// A track that was read from a map keeps the map's walls. Cars then keep clear of those, and not
  /// of the edges that the widths give. Null for any other track.
  const std::shared_ptr<const detail::Walls>& walls() const { return walls_; }
  Track with_walls(std::shared_ptr<const detail::Walls> walls) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
  std::shared_ptr<const detail::Walls> walls_;
};

}  // namespace vecgame
