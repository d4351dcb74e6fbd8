#include "control/reference_path.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kUsualMostWaypoints = 1025;
/// A shorter chord, in metres, is a car at rest, and has no direction.
constexpr double kShortestChord = 1e-5;
/// Under this many m/s a trajectory waits. Were a car let past that place, any error in its pose
/// would skip the wait.
constexpr double kWaitingSpeed = 0.01;

}  // namespace

ReferencePath::ReferencePath() { nodes_.reserve(kUsualMostWaypoints); }

bool ReferencePath::assign(Trajectory trajectory) {
  nodes_.clear();
  piece_ = 0;
  passed_ = 0;
  for (const Waypoint& at : trajectory) {
    if (!std::isfinite(at.time + at.x + at.y + at.heading + at.speed + at.curvature)) break;
    if (!nodes_.empty() && at.time <= nodes_.back().at.time) break;
    nodes_.push_back({at});
  }
  if (nodes_.size() < std::max<std::size_t>(trajectory.size(), 2)) nodes_.clear();
  if (!empty()) find_courses();
  return !empty();
}

void ReferencePath::find_courses() {
  double direction = nodes_[0].at.heading;
  for (std::size_t i = 0; i + 1 < nodes_.size(); ++i) {
    Node &from = nodes_[i], &to = nodes_[i + 1];
    const Point chord = between(position(from.at), position(to.at));
    from.length = norm(chord);
    if (from.length > kShortestChord)
      direction += wrapped_angle(std::atan2(chord.y, chord.x) - direction);
    from.chord = direction;
    const double leaving = direction - from.length * (from.at.curvature / 3 + to.at.curvature / 6);
    from.course = i == 0 ? leaving : (from.course + leaving) / 2;
    to.course = direction + from.length * (from.at.curvature / 6 + to.at.curvature / 3);
  }
}

ReferencePath::Sample ReferencePath::at(double time) const {
  const Node& last = nodes_.back();
  if (time >= last.at.time) {
    const double turn = (time - last.at.time) * last.at.speed * last.at.curvature;
    return {last.at.speed, 0, last.at.curvature, last.course + turn};
  }
  const auto to =
      std::upper_bound(nodes_.begin() + 1, nodes_.end(), time,
                       [](double wanted, const Node& node) { return wanted < node.at.time; });
  const Node& from = to[-1];
  const double duration = to->at.time - from.at.time;
  const double share = (time - from.at.time) / duration;
  const double bending = to->at.curvature - from.at.curvature;
  return {from.at.speed + share * (to->at.speed - from.at.speed),
          (to->at.speed - from.at.speed) / duration, from.at.curvature + share * bending,
          from.course + share * (to->course - from.course) -
              from.length * bending * share * (1 - share) / 2};
}

Tracking ReferencePath::locate(const DynamicState& state) {
  const auto local = [&](const Node& node) {
    const Point along = unit(node.chord), away = between(position(node.at), position(state));
    return Point{dot(along, away), cross(along, away)};
  };
  Point seen = local(nodes_[piece_]);
  while (piece_ + 2 < nodes_.size() && seen.x > nodes_[piece_].length &&
         nodes_[piece_ + 1].at.speed >= kWaitingSpeed) {
    passed_ += nodes_[piece_].length;
    seen = local(nodes_[++piece_]);
  }
  travelled_ = passed_ + std::clamp(seen.x, 0.0, nodes_[piece_].length);
  finished_ = seen.x > nodes_[piece_].length;
  const Waypoint nearest = within(piece_, seen.x);
  return {nearest, cross(unit(nodes_[piece_].chord), between(position(nearest), position(state))),
          wrapped_angle(state.heading + state.slip - at(nearest.time).course)};
}

Waypoint ReferencePath::along(double distance) const {
  std::size_t piece = 0;
  for (; piece + 2 < nodes_.size() && distance > nodes_[piece].length; ++piece)
    distance -= nodes_[piece].length;
  return within(piece, distance);
}

Waypoint ReferencePath::within(std::size_t piece, double distance) const {
  const Node &from = nodes_[piece], &to = nodes_[piece + 1];
  const double way = std::clamp(distance / std::max(from.length, kShortestChord), 0.0, 1.0);
  const auto mix = [&](double Waypoint::*field, double share) {
    return from.at.*field + share * (to.at.*field - from.at.*field);
  };
  // Under a steady acceleration the square of the speed is linear in the distance.
  const double speed =
      std::sqrt((1 - way) * std::pow(from.at.speed, 2) + way * std::pow(to.at.speed, 2));
  const double sum = from.at.speed + speed;
  const double share = sum > 0 ? std::min(way * (from.at.speed + to.at.speed) / sum, 1.0) : 0;
  const double bulge = -from.length * way * (1 - way) * (to.course - from.course) / 2;
  const Point ahead = unit(from.chord);
  return {mix(&Waypoint::time, share),
          mix(&Waypoint::x, way) - bulge * ahead.y,
          mix(&Waypoint::y, way) + bulge * ahead.x,
          mix(&Waypoint::heading, way),
          speed,
          mix(&Waypoint::curvature, share),
          mix(&Waypoint::s, way),
          mix(&Waypoint::offset, way)};
}

}  // namespace vecgame::detail
