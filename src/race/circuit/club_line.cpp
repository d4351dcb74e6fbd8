#include "race/circuit/club_line.hpp"

#include <algorithm>

#include "world/limit_speeds.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr double kClubStep = 0.5;  // Car lengths.
constexpr double kClubGap = 1.25;  // Car widths from the centre to a wall.
constexpr double kClubGrip = 0.8;
constexpr int kEasings = 1500;

}  // namespace

RaceLine club_line(const Track& track, const Car& car, double cut) {
  const int pieces =
      static_cast<int>(std::clamp(track.length() / (kClubStep * car.length), 16.0, 20'000.0));
  const int count = pieces + (track.closed() ? 0 : 1);
  std::vector<Point> middles;
  std::vector<double> rooms;
  for (int i = 0; i < count; ++i) {
    const TrackSample road = track.at(track.length() * i / pieces);
    middles.push_back(moved(position(road), unit(road.heading + std::numbers::pi / 2),
                            (road.left - road.right) / 2));
    rooms.push_back(cut * std::max((road.left + road.right) / 2 - kClubGap * car.width, 0.0));
  }
  std::vector<Point> points = middles;
  const auto at = [&](int i) {
    return points[track.closed() ? (i + count) % count : std::clamp(i, 0, count - 1)];
  };
  const int fixed = track.closed() ? 0 : 2;
  for (int round = 0; round < kEasings; ++round) {
    for (int i = fixed; i < count - fixed; ++i) {
      // Where the point would make the least sum of squared curvatures.
      const Point near = moved(at(i - 1), at(i + 1), 1), far = moved(at(i - 2), at(i + 2), 1);
      const Point away = between(middles[i], moved(moved({}, near, 4.0 / 6), far, -1.0 / 6));
      points[i] = moved(middles[i], away, std::min(rooms[i] / std::max(norm(away), 1e-12), 1.0));
    }
  }
  std::vector<PathStep> path;
  for (int i = 0; i < count; ++i) {
    const Point in = between(at(i - 1), at(i)), out = between(at(i), at(i + 1));
    path.push_back({2 * turn_between(in, out) / (norm(in) + norm(out)), norm(out)});
  }
  Car eased = car;
  eased.grip *= kClubGrip;
  const std::vector<double> squared = squared_limit_speeds(path, track.closed(), eased);
  RaceLine line;
  for (int i = 0; i < count; ++i) line.push_back({points[i].x, points[i].y, std::sqrt(squared[i])});
  return line;
}

}  // namespace vecgame::detail
