#include "io/tracks/loop_smoothing.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {

namespace {

constexpr double kMostSmoothedPoints = 2e6;

std::vector<Point> resampled(std::span<const Point> line, bool closed, double step) {
  const std::size_t pieces = line.size() - (closed ? 0 : 1);
  const auto end_of = [&](std::size_t i) { return line[(i + 1) % line.size()]; };
  double length = 0;
  for (std::size_t i = 0; i < pieces; ++i) length += distance(line[i], end_of(i));
  const auto count = static_cast<std::size_t>(std::clamp(length / step, 8.0, kMostSmoothedPoints));
  std::vector<Point> even;
  double passed = 0;
  for (std::size_t i = 0; i < pieces; ++i) {
    const double piece = distance(line[i], end_of(i));
    while (even.size() < count) {
      const double along =
          length * static_cast<double>(even.size()) / static_cast<double>(count) - passed;
      if (along >= piece) break;
      even.push_back(moved(line[i], between(line[i], end_of(i)), along / piece));
    }
    passed += piece;
  }
  if (!closed || even.empty()) even.push_back(line.back());
  return even;
}

}  // namespace

std::vector<Point> smoothed(std::span<const Point> line, bool closed, double step, double blur) {
  std::vector<Point> points = resampled(line, closed, step), next = points;
  const std::size_t count = points.size(), ends = closed ? 0 : 1;
  // Each pass adds a variance of half a step squared.
  for (auto passes = std::lround(2 * blur * blur / (step * step)); passes > 0; --passes) {
    for (std::size_t i = ends; i + ends < count; ++i) {
      const Point before = points[i == 0 ? count - 1 : i - 1],
                  after = points[i + 1 == count ? 0 : i + 1];
      next[i] = {(before.x + after.x) / 4 + points[i].x / 2,
                 (before.y + after.y) / 4 + points[i].y / 2};
    }
    points.swap(next);
  }
  return points;
}

}  // namespace vecgame::detail
