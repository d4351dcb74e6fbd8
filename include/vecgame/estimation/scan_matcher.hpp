#pragma once

#include <limits>
#include <memory>
#include <span>

#include "vecgame/world/track.hpp"

namespace vecgame {

/// One sweep of a planar lidar, as in ROS. A range that is NaN or outside the limits is no echo.
struct Scan {
  std::span<const float> ranges;
  double angle_min = 0;        ///< Of the first beam, to the left of where the lidar faces.
  double angle_increment = 0;  ///< Negative for a lidar that is mounted upside down.
  double range_min = 0;
  double range_max = std::numeric_limits<double>::infinity();
  /// Seconds from one beam to the next. The scan's time is that of its first beam.
  double time_increment = 0;
};

struct DetectorSettings {
  double x = 0;              ///< Of the lidar: ahead of the body's centre,
  double y = 0;              ///< to the left of it,
  double heading = 0;        ///< and turned to the left.
  double margin = 0.4;       ///< Car widths from a wall within which an echo is of that wall.
  double reach = 20;         ///< Car lengths beyond which echoes are ignored.
  bool upside_down = false;  ///< The scan's angles then count to the right.
  bool walls = true;         ///< False for a road with nothing at its edges for a lidar to see.
};

enum class ScanVerdict {
  kFits,
  kUnchecked,  ///< There are no walls to hold it to.
  kBlind,      ///< It shows next to none of the walls that are in range, or cannot be read.
  kMismatch,   ///< It shows walls, but not those that the map has about this pose.
  kMirrored,   ///< It fits once its left and right are swapped.
};

/// Where a scan says that the body's centre is.
struct ScanFit {
  double x = 0;
  double y = 0;
  double heading = 0;
  ScanVerdict verdict = ScanVerdict::kBlind;
  double share = 0;  ///< Of the echoes, those that lie on a wall.
  /// Standard deviations. Between two straight walls a scan says nothing about the way along them,
  /// so the position has one along `weak_axis`, an angle, and one across it.
  double weak_axis = 0;
  double weak_error = 0;
  double strong_error = 0;
  double heading_error = 0;
};

/// Fits a lidar's scan to a track's walls: those of its map, or else its edges. Only the
/// constructor allocates or throws.
class ScanMatcher {
 public:
  /// `car` gives the scale, and the body whose own echoes are dropped. Throws InputError for a
  /// figure that cannot be used.
  ScanMatcher(const Track& track, const Car& car, const DetectorSettings& settings = {});
  ScanMatcher(ScanMatcher&&) noexcept;
  ScanMatcher& operator=(ScanMatcher&&) noexcept;
  ~ScanMatcher();

  /// The guess should be within about a car's length and a third of a radian. It and the fit are
  /// for the scan's time. `speed` and `yaw_rate` say how the car moves during the sweep.
  ScanFit match(const Scan& scan, double x, double y, double heading, double speed = 0,
                double yaw_rate = 0);

 private:
  class Fit;
  std::unique_ptr<Fit> fit_;
};

}  // namespace vecgame
