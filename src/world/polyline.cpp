#include "world/polyline.hpp"

#include <algorithm>
#include <cmath>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// Inside a right-angled corner, the corner is sqrt(2) times as far as the two pieces that meet.
constexpr double kCornerAllowance = 1.5;

}  // namespace

Polyline::Polyline(std::span<const TrackPoint> points, bool closed) : closed_(closed) {
  nodes_.reserve(points.size() + 1);
  for (const TrackPoint& point : points) nodes_.push_back({position(point)});
  if (closed) nodes_.push_back({position(points[0])});
  for (std::size_t i = 0; i < pieces(); ++i) {
    const Point piece = between(nodes_[i].at, nodes_[i + 1].at);
    const double size = norm(piece);
    nodes_[i].direction = {piece.x / size, piece.y / size};
    nodes_[i + 1].s = nodes_[i].s + size;
  }

  buckets_per_metre_ = static_cast<double>(pieces()) / length();
  first_piece_.resize(pieces() + 2);
  std::uint32_t piece = 0;
  for (std::size_t bucket = 0; bucket < first_piece_.size(); ++bucket) {
    const double s = static_cast<double>(bucket) / buckets_per_metre_;
    while (piece + 1 < pieces() && nodes_[piece + 1].s <= s) ++piece;
    first_piece_[bucket] = piece;
  }
}

double Polyline::within_lap(double s) const {
  if (!closed_ || (s >= 0 && s < length())) return s;
  return std::clamp(s - length() * std::floor(s / length()), 0.0, length());
}

std::size_t Polyline::piece_at(double s) const {
  if (!(s > 0)) return 0;
  if (s >= length()) return pieces() - 1;
  const auto bucket = static_cast<std::size_t>(s * buckets_per_metre_);
  const auto after =
      std::upper_bound(&nodes_[first_piece_[bucket] + 1], &nodes_[first_piece_[bucket + 1] + 1], s,
                       [](double wanted, const Node& node) { return wanted < node.s; });
  return after - nodes_.data() - 1;
}

Polyline::Foot Polyline::foot_on(std::size_t piece, Point point, bool extend_ends) const {
  const Node& from = nodes_[piece];
  double along = dot(from.direction, between(from.at, point));
  if (!extend_ends || piece > 0) along = std::max(along, 0.0);
  if (!extend_ends || piece + 1 < pieces()) along = std::min(along, nodes_[piece + 1].s - from.s);
  const Point away = between(moved(from.at, from.direction, along), point);
  return {piece, along, dot(away, away)};
}

TrackPlace Polyline::place_of(const Foot& foot, Point point) const {
  const Node& from = nodes_[foot.piece];
  // Off the outside of a sharp corner, only the two pieces together tell left from right.
  Point ahead = from.direction;
  if (foot.along == 0 && (closed_ || foot.piece > 0)) {
    ahead = moved(ahead, nodes_[(foot.piece + pieces() - 1) % pieces()].direction, 1);
  } else if (foot.along == nodes_[foot.piece + 1].s - from.s &&
             (closed_ || foot.piece + 1 < pieces())) {
    ahead = moved(ahead, nodes_[(foot.piece + 1) % pieces()].direction, 1);
  }
  const double side = cross(ahead, between(moved(from.at, from.direction, foot.along), point));
  const double size = std::sqrt(foot.squared_distance);
  return {foot.lap_start + from.s + foot.along, side < 0 ? -size : size};
}

TrackPlace Polyline::nearest(Point point) const {
  Foot best = foot_on(0, point, false);
  const auto consider = [&](std::size_t piece) {
    const Foot foot = foot_on(piece, point, false);
    if (foot.squared_distance < best.squared_distance) best = foot;
  };
  // A first guess from a thin sample lets the full search skip most of the line.
  const auto stride = static_cast<std::size_t>(std::sqrt(static_cast<double>(pieces())));
  for (std::size_t piece = stride; piece < pieces(); piece += stride) consider(piece);
  for (std::size_t piece = 1; piece < pieces(); ++piece) {
    // The line cannot come nearer faster than it runs, so a distant node rules out a stretch.
    const double spare = distance(nodes_[piece].at, point) - std::sqrt(best.squared_distance);
    if (spare > 0) piece = std::max(piece, piece_at(nodes_[piece].s + spare));
    consider(piece);
  }
  TrackPlace place = place_of(best, point);
  if (closed_ && place.s >= length()) place.s = 0;
  return place;
}

Polyline::Foot Polyline::walk(Foot best, Point point, double slack, bool forwards) const {
  const double origin = best.lap_start + nodes_[best.piece].s + best.along;
  const std::size_t end_piece = forwards ? pieces() - 1 : 0;
  double lap_start = best.lap_start;
  std::size_t piece = best.piece;
  for (std::size_t walked = 0; walked < pieces(); ++walked) {
    const Node& joint = nodes_[forwards ? piece + 1 : piece];
    const Point away = between(joint.at, point);
    const double reach = kCornerAllowance * kCornerAllowance * best.squared_distance;
    if (!(dot(away, away) <= reach + slack * slack)) break;
    if (closed_ && std::abs(lap_start + joint.s - origin) > length() / 2) break;

    if (piece != end_piece) {
      piece = forwards ? piece + 1 : piece - 1;
    } else if (closed_) {
      piece = pieces() - 1 - piece;
      lap_start += forwards ? length() : -length();
    } else {
      break;
    }
    const Foot foot = foot_on(piece, point, !closed_);
    if (foot.squared_distance < best.squared_distance) {
      best = {foot.piece, foot.along, foot.squared_distance, lap_start};
    }
  }
  return best;
}

TrackPlace Polyline::nearest(Point point, double near_s, double slack) const {
  const double in_lap = within_lap(near_s);
  Foot start = foot_on(piece_at(in_lap), point, !closed_);
  if (closed_) start.lap_start = near_s - in_lap;
  const Foot ahead = walk(start, point, slack, true);
  const Foot behind = walk(start, point, slack, false);
  return place_of(behind.squared_distance < ahead.squared_distance ? behind : ahead, point);
}

}  // namespace vecgame::detail
