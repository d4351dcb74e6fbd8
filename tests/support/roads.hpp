#pragma once

#include <cmath>
#include <numbers>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::test {

inline constexpr double kPi = std::numbers::pi;

inline constexpr Car kModelCar = {0.58, 0.31, 0.15875, 0.17145, 8, 9.51, 10.29, 0.4189, 3.2};

inline std::vector<TrackPoint> with_width(const std::vector<Point>& line, double width = 10) {
  std::vector<TrackPoint> points;
  points.reserve(line.size());
  for (const Point& point : line) points.push_back({point.x, point.y, width / 2, width / 2});
  return points;
}

/// `count` points of a curve whose parameter runs once from 0 to 2 pi.
template <class Curve>
std::vector<TrackPoint> loop_points(int count, double width, const Curve& curve) {
  std::vector<Point> line;
  line.reserve(count);
  for (int i = 0; i < count; ++i) line.push_back(curve(2 * kPi * i / count));
  return with_width(line, width);
}

/// Anticlockwise about the origin, from the x axis.
inline std::vector<TrackPoint> circle_points(double radius, int count, double width = 10) {
  return loop_points(count, width, [&](double angle) {
    return Point{radius * std::cos(angle), radius * std::sin(angle)};
  });
}

/// Crosses itself at right angles at the origin, a quarter and three quarters of the way round.
inline Track figure_eight(int count = 400) {
  return Track(loop_points(count, 10, [](double angle) {
    return Point{200 * std::cos(angle), 100 * std::sin(2 * angle)};
  }));
}

/// Along the x axis from the origin.
inline Track straight_road(double length, double width = 10) {
  return Track(with_width({{0, 0}, {length, 0}}, width));
}

/// An open road: out along the x axis for `leg`, left round a half circle, and back.
inline Track hairpin(double leg, double radius, double width) {
  std::vector<Point> line(40);
  for (int i = 0; i < 40; ++i) line[i] = {leg * i / 40, 0};
  for (int i = 0; i < 16; ++i) {
    const double angle = kPi * i / 16;
    line.push_back({leg + radius * std::sin(angle), radius * (1 - std::cos(angle))});
  }
  for (int i = 40; i >= 0; --i) line.push_back({leg * i / 40, 2 * radius});
  return Track(with_width(line, width), false);
}

/// A car pointing along the road.
inline CarState pose_on(const Track& track, double s, double offset = 0) {
  const TrackSample road = track.at(s);
  return {road.x - offset * std::sin(road.heading), road.y + offset * std::cos(road.heading),
          road.heading};
}

}  // namespace vecgame::test
