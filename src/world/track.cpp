#include "vecgame/world/track.hpp"

#include <algorithm>
#include <limits>

#include "world/bends.hpp"
#include "world/plane.hpp"
#include "world/polyline.hpp"
#include "world/track_points.hpp"
#include "world/track_warnings.hpp"

namespace vecgame {

struct Track::Data {
  Data(std::vector<TrackPoint> points, std::optional<bool> closed)
      : road(detail::tidy_points(std::move(points), closed, warnings)),
        line(road.points, road.closed),
        bends(line, road.usual_width) {
    for (const TrackPoint& point : road.points) {
      min_width = std::min(min_width, point.left + point.right);
    }
    for (const auto& knot : bends.knots()) {
      // Rounding alone bends a straight line by less than this.
      if (std::abs(knot.curvature) * line.length() < 1e-6) continue;
      min_radius = std::min(min_radius, 1 / std::abs(knot.curvature));
    }
    detail::warn_about_shape(road, line, bends, warnings);
  }

  std::vector<TrackWarning> warnings;
  detail::RoadPoints road;
  detail::Polyline line;
  detail::Bends bends;
  double min_width = std::numeric_limits<double>::infinity();
  double min_radius = std::numeric_limits<double>::infinity();
};

Track::Track(std::vector<TrackPoint> points, std::optional<bool> closed)
    : data_(std::make_shared<const Data>(std::move(points), closed)) {}

Track Track::with_walls(std::shared_ptr<const detail::Walls> walls) const {
  Track walled = *this;
  walled.walls_ = std::move(walls);
  return walled;
}

std::span<const TrackPoint> Track::points() const { return data_->road.points; }
bool Track::closed() const { return data_->road.closed; }
double Track::length() const { return data_->line.length(); }
double Track::min_width() const { return data_->min_width; }
double Track::min_radius() const { return data_->min_radius; }
std::span<const TrackWarning> Track::warnings() const { return data_->warnings; }

TrackSample Track::at(double s) const {
  const detail::Polyline& line = data_->line;
  s = line.within_lap(s);
  const std::size_t piece = line.piece_at(s);
  const auto& from = line.nodes()[piece];
  const Point place = detail::moved(from.at, from.direction, s - from.s);

  const std::vector<TrackPoint>& all = data_->road.points;
  const TrackPoint& a = all[piece];
  const TrackPoint& b = all[piece + 1 == all.size() ? 0 : piece + 1];
  const double on_road = std::clamp(s, 0.0, line.length());
  const double share = (on_road - from.s) / std::max(line.nodes()[piece + 1].s - from.s, 1e-300);
  TrackSample sample = {.x = place.x,
                        .y = place.y,
                        .right = a.right + share * (b.right - a.right),
                        .left = a.left + share * (b.left - a.left)};
  data_->bends.describe(piece, on_road, sample);
  return sample;
}

TrackPlace Track::project(Point point) const { return data_->line.nearest(point); }

TrackPlace Track::project(Point point, double near_s) const {
  return data_->line.nearest(point, near_s, data_->road.usual_width / 16);
}

}  // namespace vecgame
