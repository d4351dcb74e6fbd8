#pragma once

#include <deque>

#include "base/random.hpp"
#include "race/hardships.hpp"
#include "vecgame/estimation/scan_matcher.hpp"
#include "vecgame/world/obstacle.hpp"
#include "world/distance_field.hpp"

namespace vecgame::detail {

/// A planar lidar on a car, which walls and boxes block. It sweeps 270 degrees of each turn, from
/// the right to the left, while the car moves.
class Lidar {
 public:
  static constexpr double kSweptShare = 0.75;

  Lidar(const Track& track, const Car& car, int beams);

  const DetectorSettings& mount() const { return mount_; }

  struct Target {
    Obstacle box;  ///< Where it is as the sweep ends.
    double speed = 0;
  };
  struct View {
    const std::deque<CarState>& past;  ///< The own car at each step, up to the end of the sweep.
    double time_step = 0;
    double duration = 0;
    Point felt;  ///< The acceleration that tilts the body, in g.
  };
  /// Infinity where there is no echo. They are exact, but for the hardships.
  std::vector<float> ranges(const View& view, std::span<const Target> targets,
                            const Hardships& hardships, Random& random) const;
  Scan scan(std::span<const float> ranges, double duration = 0) const;

 private:
  void meet_floor(std::span<float> ranges, Point tilt) const;

  DistanceField field_;
  DetectorSettings mount_;
  double reach_;
  double height_;  ///< Above the floor, and below the walls' tops.
  std::vector<Point> beams_;
};

}  // namespace vecgame::detail
