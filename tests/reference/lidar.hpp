#pragma once

#include <algorithm>
#include <vector>

#include "vecgame/estimation/detector.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

/// A sweep of 1,080 beams over some boxes and over walls along the road's edges near `s`.
class PlainLidar {
 public:
  PlainLidar(const Track& track, double s, const CarState& own, const DetectorSettings& mount,
             std::span<const Obstacle> boxes)
      : eye_(offset_by(position(own), own.heading, mount.x, mount.y)) {
    for (int k = 0; k < 1080; ++k)
      beams_.push_back(unit(own.heading + mount.heading + kFirst + k * kIncrement));
    for (int k = -25; k < 75; ++k) {
      const TrackSample a = track.at(s + 0.2 * k), b = track.at(s + 0.2 * (k + 1));
      add_wall(offset_by(position(a), a.heading, 0, a.left),
               offset_by(position(b), b.heading, 0, b.left));
      add_wall(offset_by(position(a), a.heading, 0, -a.right),
               offset_by(position(b), b.heading, 0, -b.right));
    }
    for (const Obstacle& box : boxes) {
      const auto corner = [&](int k) {
        return offset_by(position(box), box.heading, (k % 4 < 2 ? 0.5 : -0.5) * box.length,
                         ((k + 1) % 4 < 2 ? 0.5 : -0.5) * box.width);
      };
      for (int k = 0; k < 4; ++k) add_wall(corner(k), corner(k + 1));
    }
  }

  Scan scan() const { return {ranges, kFirst, kIncrement}; }

  std::vector<float> ranges = std::vector<float>(1080, INFINITY);

 private:
  static constexpr double kFirst = -2.35, kIncrement = 4.7 / 1079;

  static Point offset_by(Point from, double heading, double ahead, double left) {
    const Point facing = unit(heading);
    return moved(moved(from, facing, ahead), {-facing.y, facing.x}, left);
  }

  void add_wall(Point from, Point to) {
    const Point a = between(eye_, from), b = between(eye_, to);
    for (std::size_t k = 0; k < beams_.size(); ++k) {
      const double left = cross(beams_[k], a), right = cross(beams_[k], b);
      if (left * right > 0) continue;
      const double range = dot(beams_[k], moved(a, between(a, b), left / (left - right)));
      if (range > 0) ranges[k] = std::min(ranges[k], static_cast<float>(range));
    }
  }

  Point eye_;
  std::vector<Point> beams_;
};

}  // namespace vecgame::detail
