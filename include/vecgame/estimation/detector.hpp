#pragma once

#include "vecgame/estimation/scan_matcher.hpp"
#include "vecgame/estimation/tracker.hpp"
#include "vecgame/world/obstacle.hpp"

namespace vecgame {

class Detector;
namespace detail {
class ThingSearch;
ThingSearch& search_of(Detector& detector);
}  // namespace detail

/// What a scan showed of one thing. Its points are measured from the lidar, on the track's axes.
struct Outline {
  std::span<const Point> echoes;             ///< Some of them, in the order of the sweep.
  Point centre;                              ///< Where that puts a car.
  bool cut_first = false, cut_last = false;  ///< It may go on, unseen, beyond that end.
  double delay = 0;                          ///< Seconds after the middle of the sweep.
};

/// What stands on the road. The views last until the detector's next call.
struct Sighting {
  std::span<const Detection> cars;      ///< The centre of each thing no larger than a car.
  std::span<const Obstacle> obstacles;  ///< Anything larger, in pieces.
  bool usable = false;  ///< False if the pose or the angles are absurd, or every range is NaN.
  std::span<const Outline> outlines;  ///< One for each car.
  std::span<const Point> echoes;      ///< Those of the obstacles, as in an outline.
  Point lidar;
};

/// Finds things on the road in a scan. It first fits the scan to the walls, so that an
/// error in the pose does not put a wall on the road. Only the constructor allocates or throws.
class Detector {
 public:
  /// `other` is the class of car to expect. Throws InputError for a figure that cannot be used.
  Detector(const Track& track, const Car& other, const DetectorSettings& settings = {});
  Detector(Detector&&) noexcept;
  Detector& operator=(Detector&&) noexcept;
  ~Detector();

  /// The pose is that of the body's centre at the scan's time. `speed` and `yaw_rate` say how the
  /// car moves during the sweep.
  Sighting detect(const Scan& scan, double x, double y, double heading, double speed = 0,
                  double yaw_rate = 0);

  /// How the last scan fitted the walls, as a `ScanMatcher` gives it.
  const ScanFit& fit() const;

  /// Whether the last scan could have shown something at this point: it was in range, and no wall
  /// hid it.
  bool in_view(Point point) const;

  const Car& other() const;
  const DetectorSettings& settings() const;

 private:
  friend detail::ThingSearch& detail::search_of(Detector& detector);
  std::unique_ptr<detail::ThingSearch> search_;
};

}  // namespace vecgame
