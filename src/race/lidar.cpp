#include "race/lidar.hpp"

#include <algorithm>
#include <array>

namespace vecgame::detail {
namespace {

constexpr double kSweep = Lidar::kSweptShare * 2 * std::numbers::pi;
// In car lengths: 0.11 m and 10 m at 1:10.
constexpr double kMountAhead = 0.19, kLidarReach = 17.25;

}  // namespace

Lidar::Lidar(const Track& track, const Car& car, int beams)
    : field_(track, car.width / 5, car.width),
      mount_{kMountAhead * car.length},
      reach_(kLidarReach * car.length),
      height_(car.width / 2) {
  for (int k = 0; k < beams; ++k) beams_.push_back(unit(kSweep * (k / (beams - 1.0) - 0.5)));
}

Scan Lidar::scan(std::span<const float> ranges, double duration) const {
  const auto steps = static_cast<double>(beams_.size() - 1);
  return {ranges, -kSweep / 2, kSweep / steps, 0, reach_, duration / steps};
}

/// A beam that points down ends on the floor, and one that points up passes over the walls.
void Lidar::meet_floor(std::span<float> ranges, Point tilt) const {
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    const double rise = dot(tilt, beams_[k]);
    if (ranges[k] * std::abs(rise) > height_)
      ranges[k] = rise < 0 ? static_cast<float>(height_ / -rise) : INFINITY;
  }
}

std::vector<float> Lidar::ranges(const View& view, std::span<const Target> targets,
                                 const Hardships& hardships, Random& random) const {
  const std::size_t count = beams_.size();
  const auto age_of = [&](std::size_t k) {
    const double share = static_cast<double>(k) / static_cast<double>(count - 1);
    return view.duration * (hardships.reversed ? share : 1 - share);
  };
  std::vector<Point> facings, eyes(count), ways(count);
  for (const CarState& own : view.past) facings.push_back(unit(own.heading + hardships.askew));
  for (std::size_t k = 0; k < count; ++k) {
    const double step =
        std::max(static_cast<double>(view.past.size() - 1) - age_of(k) / view.time_step, 0.0);
    const auto from = static_cast<std::size_t>(step), to = std::min(from + 1, view.past.size() - 1);
    const auto mix = [share = step - std::floor(step)](Point a, Point b) {
      return moved(a, between(a, b), share);
    };
    const Point facing = mix(facings[from], facings[to]);
    eyes[k] = moved(mix(position(view.past[from]), position(view.past[to])), facing, mount_.x);
    ways[k] = turned_by(beams_[k], facing);
  }
  std::vector<float> ranges(count);
  field_.ranges(eyes, ways, reach_, ranges);

  for (auto [box, speed] : targets) {
    const Point ahead = unit(box.heading), back = {ahead.x, -ahead.y};
    const double shown = hardships.marker > 0 ? (hardships.marker - box.length) / 2 : 0;
    if (hardships.marker > 0) box.length = box.width = hardships.marker;
    const double radius = std::hypot(box.length, box.width) / 2;
    for (std::size_t k = 0; k < count; ++k) {
      const Point away = between(eyes[k], moved(position(box), ahead, shown - speed * age_of(k)));
      if (std::abs(cross(ways[k], away)) > radius) continue;
      const Point start = turned_by(away, back), way = turned_by(ways[k], back);
      double enter = 0, leave = ranges[k];
      for (const auto& [centre, slope, half] :
           {std::array{start.x, way.x, box.length / 2}, {start.y, way.y, box.width / 2}}) {
        enter = std::max(enter, (centre - std::copysign(half, slope)) / slope);
        leave = std::min(leave, (centre + std::copysign(half, slope)) / slope);
      }
      if (enter < leave) ranges[k] = static_cast<float>(enter);
    }
  }
  if (hardships.nose_down != 0 || hardships.sway > 0)
    meet_floor(ranges, moved({-hardships.nose_down, 0}, view.felt, hardships.sway));
  for (std::size_t k = 0; k < count && hardships.dust > 0; ++k) {
    if (random.uniform() < hardships.dust)
      ranges[k] = static_cast<float>(random.uniform(0, std::min<double>(ranges[k], reach_)));
  }
  const double reach = hardships.reach > 0 ? std::min(hardships.reach, reach_) : reach_;
  std::ranges::replace_if(
      ranges, [&](float range) { return range >= static_cast<float>(reach); }, INFINITY);
  return ranges;
}

}  // namespace vecgame::detail
