#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "vecgame/world/car.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail::planning {

/// One cross-section of the road. Distances across it are from `at`, positive to the left.
struct Station {
  Point at;
  Point along;  ///< A unit vector.
  double curvature = 0;
  double spacing = 0;  ///< To the next station.
  double right = 0;    ///< The edges, at their nearest beside a body that is centred here.
  double left = 0;
  double allowance = 0;  ///< By how much both edges have been drawn in.
  double centre = 0;     ///< Where the track's own centre line crosses.

  Point across(double by) const { return {at.x - by * along.y, at.y + by * along.x}; }
};

/// A place between stations: a station's index, and a share of the way to the next.
struct Cell {
  std::size_t index = 0;
  double share = 0;
};

/// Where a point lies on the road.
struct Frenet {
  double s = 0;  ///< The track's own, counting on past the finish line.
  double across = 0;
};

/// The track as the planner measures it: stations at equal steps of the track's `s`, along a
/// smoothed centre line. Smoothing opens out the kinks in which track coordinates fold over.
/// Cars move in the plane and are only measured against it, so a fold cannot bend their paths.
class Road {
 public:
  /// Keeps `s` finite at the centre of a bend, where the stations cross.
  static constexpr double kLeastStretch = 0.25;

  /// The edges are drawn in by `allowance` metres, or by less where the road is narrow.
  Road(const Track& track, const Car& car, double allowance);

  bool closed() const { return closed_; }
  double length() const { return length_; }
  double step() const { return step_; }

  /// Every table along the road has one more entry than this. A loop's last repeats its first.
  std::size_t pieces() const { return stations_.size() - 1; }
  const Station& operator[](std::size_t i) const { return stations_[i]; }

  /// The index `by` stations on: round a loop, or as far as an open road goes.
  std::size_t neighbour(std::size_t i, std::ptrdiff_t by) const;

  /// Any `s` is safe. Past the ends of an open road it gives the nearer end.
  Cell cell(double s) const {
    double along = s * per_step_;
    if (!(along >= 0 && along < cells_)) {
      if (closed_) along -= cells_ * std::floor(along / cells_);
      along = along > 0 ? std::min(along, cells_ - 1e-6) : 0;
    }
    const auto index = static_cast<std::ptrdiff_t>(along);
    return {static_cast<std::size_t>(index), along - static_cast<double>(index)};
  }

  Point point_at(Cell cell, double across) const {
    const Point from = stations_[cell.index].across(across),
                to = stations_[cell.index + 1].across(across);
    return {from.x + cell.share * (to.x - from.x), from.y + cell.share * (to.y - from.y)};
  }

  /// How much `s` a metre of driving along the road is worth, `across` from a station.
  double s_per_metre(const Station& station, double across) const {
    return step_ / (station.spacing * std::max(1 - station.curvature * across, kLeastStretch));
  }

  /// One Newton step from a guess at `s`, which is enough when that is within a station or two.
  Frenet refine(Point point, double s) const {
    if (!closed_) s = std::clamp(s, 0.0, length_);
    const Cell near = cell(s);
    const std::size_t nearest = near.index + (near.share > 0.5);
    const Station& station = stations_[nearest];
    const double dx = point.x - station.at.x;
    const double dy = point.y - station.at.y;
    const double ahead = dx * station.along.x + dy * station.along.y;
    const double aside = dy * station.along.x - dx * station.along.y;
    const double on = ahead * s_per_metre(station, aside);
    return {s + (static_cast<double>(nearest - near.index) - near.share) * step_ + on,
            aside - station.curvature * ahead * on / 2};
  }

  /// Follows the road from `near_s` to the point, so it stays on one level at a crossing.
  Frenet follow(Point point, double near_s) const;

  /// Searches the whole road. At a crossing it takes the level that runs along `direction`.
  Frenet find(Point point, Point direction) const;

  /// The `s` of the same place that is nearest to `near_s`.
  double same_lap(double s, double near_s) const {
    return closed_ ? s - length_ * std::round((s - near_s) / length_) : s;
  }

 private:
  void lay_stations(const Track& track, double blur);
  void measure_edges(const Track& track, double half_body);

  bool closed_;
  double length_;
  double cells_;
  double step_;
  double per_step_;
  std::vector<Station> stations_;
};

/// The curvature of the circle through three points.
double curvature_through(Point before, Point here, Point after);

}  // namespace vecgame::detail::planning
