#include <algorithm>

#include "io/tracks/loop_smoothing.hpp"
#include "io/tracks/reading.hpp"
#include "world/number_text.hpp"
#include "world/plane.hpp"
#include "world/track_points.hpp"

namespace vecgame::detail {

namespace {

Point halfway(Point a, Point b) { return moved(a, between(a, b), 0.5); }

Track edge_line(std::span<const Point> edge, double width, std::optional<bool> closed) {
  std::vector<TrackPoint> points;
  for (const Point& at : edge) points.push_back({at.x, at.y, width / 2, width / 2});
  return Track(std::move(points), closed);
}

/// Whether each row's two points face each other across the road.
bool are_opposite(std::span<const Point> one, std::span<const Point> other, const Track& others) {
  if (one.size() != other.size()) return false;
  double s = 0;
  for (std::size_t i = 0; i < one.size(); ++i) {
    s += i > 0 ? distance(other[i - 1], other[i]) : 0;
    if (distance(one[i], other[i]) > 1.15 * std::abs(others.project(one[i], s).offset))
      return false;
  }
  return true;
}

/// Walks both edges as a pair of compasses would, always moving the leg that keeps them closer.
std::vector<Point> middle_of(const Track& one, const Track& other, double step) {
  double s = 0, t = one.closed() ? other.project(position(one.at(0))).s : 0;
  const double last_t = t + other.length();
  const auto gate = [&](double a, double b) {
    return distance(position(one.at(a)), position(other.at(b)));
  };
  std::vector<Point> middle;
  while (true) {
    middle.push_back(halfway(position(one.at(s)), position(other.at(t))));
    if (s == one.length() && t == last_t) return middle;
    const double next_s = std::min(s + step, one.length()), next_t = std::min(t + step, last_t);
    (next_t == t || (next_s > s && gate(next_s, t) < gate(s, next_t))) ? s = next_s : t = next_t;
  }
}

Reading road_of_edges(std::vector<Point>& first, std::vector<Point>& second,
                      std::optional<bool> closed) {
  constexpr double kMostSteps = 2e5;
  if (first.size() < 2 || second.size() < 2) throw InputError("each edge needs two points or more");
  const TrackPlace across = edge_line(second, 1e-3, false).project(first[first.size() / 2]);
  const double width = std::abs(across.offset);
  if (!(width > 1e-3)) throw InputError("the two edges meet, and leave no road between them");
  const Track one = edge_line(first, width, closed);
  Track other = edge_line(second, width, one.closed());
  Reading reading{.closed = one.closed()};
  if (are_opposite(first, second, other)) {
    std::vector<Point> centre(first.size());
    std::ranges::transform(first, second, centre.begin(), halfway);
    return road_about(centre, first, second);
  }
  const TrackSample sample = one.at(one.length() / 2);
  if (std::cos(sample.heading - other.at(other.project(position(sample)).s).heading) < 0) {
    std::ranges::reverse(second);
    other = edge_line(second, width, one.closed());
  }
  const double step = std::max(width / 4, (one.length() + other.length()) / kMostSteps);
  const std::vector<Point> centre =
      smoothed(middle_of(one, other, step / 2), one.closed(), step, 1.5 * step);
  TrackPlace a = one.project(centre[0]), b = other.project(centre[0]);
  for (const Point& at : centre) {
    a = one.project(at, a.s);
    b = other.project(at, b.s);
    if (a.offset * b.offset > 0)
      throw InputError("the two edges cross, or do not run side by side, near (" +
                       place_text(at.x) + ", " + place_text(at.y) + ")");
    reading.points.push_back(
        {at.x, at.y, std::max(a.offset, b.offset), -std::min(a.offset, b.offset)});
  }
  return reading;
}

}  // namespace

Reading road_about(std::span<const Point> centre, std::span<const Point> one,
                   std::span<const Point> other) {
  double leftness = 0;
  for (std::size_t i = 1; i < centre.size(); ++i) {
    leftness += cross(between(centre[i - 1], centre[i]), between(other[i], one[i]));
  }
  if (leftness < 0) std::swap(one, other);
  Reading reading;
  for (std::size_t i = 0; i < centre.size(); ++i) {
    reading.points.push_back(
        {centre[i].x, centre[i].y, distance(centre[i], other[i]), distance(centre[i], one[i])});
  }
  return reading;
}

Reading road_between(std::vector<Point> one, std::vector<Point> other, const std::string& source,
                     std::optional<bool> closed) {
  try {
    return road_of_edges(one, other, closed);
  } catch (const InputError& error) {
    throw InputError(source + ": " + error.what());
  }
}

}  // namespace vecgame::detail
