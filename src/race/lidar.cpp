#include "race/lidar.hpp"

#include <algorithm>
#include <array>

namespace vecgame::detail {
namespace {

constexpr double kSweep = 1.5 * std::numbers::pi;
// In car lengths: 0.11 m and 10 m at 1:10.
constexpr double kMountAhead = 0.19, kLidarReach = 17.25;

}  // namespace

Lidar::Lidar(const Track& track, const Car& car, int beams)
    : field_(track, car.width / 5, car.width),
      mount_{kMountAhead * car.length},
      reach_(kLidarReach * car.length) {
  for (int k = 0; k < beams; ++k) beams_.push_back(unit(kSweep * (k / (beams - 1.0) - 0.5)));
}

std::vector<Point> Lidar::echoes(const CarState& own, std::span<const float> ranges,
                                 std::size_t stride) const {
  std::vector<Point> points;
  const Point facing = unit(own.heading), eye = moved(position(own), facing, mount_.x);
  for (std::size_t k = 0; k < ranges.size(); k += stride) {
    if (std::isfinite(ranges[k]))
      points.push_back(moved(eye, turned_by(beams_[k], facing), ranges[k]));
  }
  return points;
}

Scan Lidar::scan(std::span<const float> ranges) const {
  return {ranges, -kSweep / 2, kSweep / static_cast<double>(beams_.size() - 1), 0, reach_};
}

std::vector<float> Lidar::ranges(const CarState& own, std::span<const Obstacle> boxes) const {
  const Point facing = unit(own.heading), eye = moved(position(own), facing, mount_.x);
  std::vector<Point> ways(beams_.size());
  std::ranges::transform(beams_, ways.begin(), [&](Point beam) { return turned_by(beam, facing); });
  std::vector<float> ranges(beams_.size());
  field_.ranges(eye, ways, reach_, ranges);

  for (const Obstacle& box : boxes) {
    const Point away = between(eye, position(box)), back = unit(-box.heading),
                start = turned_by(away, back);
    const double radius = std::hypot(box.length, box.width) / 2;
    for (std::size_t k = 0; k < ways.size(); ++k) {
      if (std::abs(cross(ways[k], away)) > radius) continue;
      const Point way = turned_by(ways[k], back);
      double enter = 0, leave = ranges[k];
      for (const auto& [centre, slope, half] :
           {std::array{start.x, way.x, box.length / 2}, {start.y, way.y, box.width / 2}}) {
        enter = std::max(enter, (centre - std::copysign(half, slope)) / slope);
        leave = std::min(leave, (centre + std::copysign(half, slope)) / slope);
      }
      if (enter < leave) ranges[k] = static_cast<float>(enter);
    }
  }
  std::ranges::replace_if(
      ranges, [&](float range) { return range >= static_cast<float>(reach_); }, INFINITY);
  return ranges;
}

}  // namespace vecgame::detail
