#pragma once

#include <memory>

#include "vecgame/estimation/scan_matcher.hpp"
#include "vecgame/world/obstacle.hpp"
#include "world/distance_field.hpp"

namespace vecgame::detail {

/// A planar lidar on a car, which walls and boxes block. It sweeps 270 degrees in an instant.
class Lidar {
 public:
  Lidar(const Track& track, const Car& car, int beams);

  const DetectorSettings& mount() const { return mount_; }

  /// Exact ranges, and infinity where there is no echo.
  std::vector<float> ranges(const CarState& own, std::span<const Obstacle> boxes) const;
  /// Where every `stride`th beam ended, for those that met something.
  std::vector<Point> echoes(const CarState& own, std::span<const float> ranges,
                            std::size_t stride) const;
  Scan scan(std::span<const float> ranges) const;

 private:
  DistanceField field_;
  DetectorSettings mount_;
  double reach_;
  std::vector<Point> beams_;
};

}  // namespace vecgame::detail
