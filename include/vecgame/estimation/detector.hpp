#pragma once

#include <limits>

#include "vecgame/estimation/tracker.hpp"
#include "vecgame/world/obstacle.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame {

/// One sweep of a planar lidar, as in ROS. A range that is NaN or outside the limits is no echo.
struct Scan {
  std::span<const float> ranges;
  double angle_min = 0;        ///< Of the first beam, to the left of where the lidar faces.
  double angle_increment = 0;  ///< Negative for a lidar that is mounted upside down.
  double range_min = 0;
  double range_max = std::numeric_limits<double>::infinity();
};

struct DetectorSettings {
  double x = 0;         ///< Of the lidar: ahead of the body's centre,
  double y = 0;         ///< to the left of it,
  double heading = 0;   ///< and turned to the left.
  double margin = 0.4;  ///< Car widths from the road's edge within which an echo is of the wall.
  double reach = 20;    ///< Car lengths beyond which echoes are ignored.
};

/// What stands on the road. The views last until the detector's next call.
struct Sighting {
  std::span<const Detection> cars;      ///< The centre of each thing no larger than a car.
  std::span<const Obstacle> obstacles;  ///< Anything larger, in pieces.
  bool usable = false;  ///< False if the pose or the angles are absurd, or every range is NaN.
};

/// Finds things on the road in a scan. It first fits the scan to the road's edges, so that an
/// error in the pose does not put a wall on the road. Only the constructor allocates or throws.
class Detector {
 public:
  /// `other` is the class of car to expect. Throws InputError for a figure that cannot be used.
  Detector(const Track& track, const Car& other, const DetectorSettings& settings = {});
  Detector(Detector&&) noexcept;
  Detector& operator=(Detector&&) noexcept;
  ~Detector();

  /// The pose is that of the body's centre when the scan was taken.
  Sighting detect(const Scan& scan, double x, double y, double heading);

 private:
  class Search;
  std::unique_ptr<Search> search_;
};

}  // namespace vecgame
