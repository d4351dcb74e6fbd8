#include "race/circuit/road_surface.hpp"

#include <algorithm>
#include <cmath>

#include "race/circuit/bodies.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

double gap_along(const Track& track, double from, double to) {
  const double gap = to - from;
  if (!track.closed() || std::abs(gap) <= track.length() / 2) return gap;
  return std::remainder(gap, track.length());
}

RoadSurface::RoadSurface(Track track)
    : track_(std::move(track)),
      line_(track_.points(), track_.closed()),
      crossings_(find_crossings(track_.points(), track_.closed())),
      narrowest_side_(track_.min_width()) {
  for (const TrackPoint& point : track_.points()) {
    narrowest_side_ = std::min({narrowest_side_, point.left, point.right});
  }
}

bool RoadSurface::holds(const Car& car, const CarState& state, TrackPlace place) const {
  if (track_.walls()) return gap_to_walls(*track_.walls(), car, state, 0) >= 0;
  if (std::abs(place.offset) + norm({car.length, car.width}) / 2 <= narrowest_side_) return true;
  const auto corners = body_corners(car, state);
  return std::all_of(corners.begin(), corners.end(),
                     [&](Point corner) { return holds(corner, place.s); });
}

bool RoadSurface::holds(Point point, double near_s) const {
  const TrackPlace place = track_.project(point, near_s);
  const TrackSample road = track_.at(place.s);
  if (place.offset <= road.left && -place.offset <= road.right) return true;

  // Where a bend is tighter than the road is wide, the tarmac of its two legs runs together, and a
  // point beyond the edge of one may be on the other.
  const double reach = std::min(3 * (road.left + road.right), track_.length() / 2);
  std::size_t piece = line_.piece_at(line_.within_lap(place.s - reach));
  const std::size_t last = line_.piece_at(line_.within_lap(place.s + reach));
  do {
    if (beside_piece(piece, point)) return true;
    piece = (piece + 1) % line_.pieces();
  } while (piece != (last + 1) % line_.pieces());
  return false;
}

bool RoadSurface::beside_piece(std::size_t piece, Point point) const {
  const Polyline::Node& from = line_.nodes()[piece];
  const Point away = between(from.at, point);
  const double s = from.s + dot(from.direction, away);
  if (!(s >= from.s && s <= line_.nodes()[piece + 1].s)) return false;
  const double offset = cross(from.direction, away);
  const TrackSample road = track_.at(s);
  return offset <= road.left && -offset <= road.right;
}

bool RoadSurface::same_level(double s, double other_s) const {
  const auto apart = [&](double a, double b) { return std::abs(gap_along(track_, a, b)); };
  return std::none_of(crossings_.begin(), crossings_.end(), [&](const Crossing& crossing) {
    // Roads that cross at a shallow angle overlap for a long way, so each level is taken to last.
    const double reach = apart(crossing.first_s, crossing.second_s) / 4;
    const auto split = [&](double first, double second) {
      return apart(first, crossing.first_s) < reach && apart(second, crossing.second_s) < reach;
    };
    return split(s, other_s) || split(other_s, s);
  });
}

std::vector<Point> road_edge(const Track& track, int side) {
  const double wanted = std::ceil(track.length() / (track.min_width() / 6));
  const int cells = static_cast<int>(std::clamp(wanted, 64.0, 20'000.0));
  std::vector<Point> edge;
  for (int i = 0; i < cells + (track.closed() ? 0 : 1); ++i) {
    const double s = track.length() * i / cells;
    const TrackSample road = track.at(s);
    const double width = side > 0 ? road.left : road.right;
    const Point ahead = unit(road.heading);
    const Point point = moved(position(road), {-ahead.y, ahead.x}, side * width);
    const bool folded = std::abs(track.project(point, s).offset) < 0.95 * width;
    edge.push_back(folded && !edge.empty() ? edge.back() : point);
  }
  return edge;
}

}  // namespace vecgame::detail
