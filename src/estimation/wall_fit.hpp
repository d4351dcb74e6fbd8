#pragma once

#include <array>
#include <vector>

#include "vecgame/estimation/scan_matcher.hpp"
#include "world/distance_field.hpp"

namespace vecgame::detail {

/// A scan gives at most this many cars, and as many obstacles.
inline constexpr std::size_t kMostSighted = 64;
/// Of the echoes of each, this many are kept.
inline constexpr std::size_t kEchoesKept = 24;

/// From one frame, such as the lidar's, to the track's.
struct Placement {
  Point at, facing;

  Point turned(Point local) const { return turned_by(local, facing); }
  Point operator()(Point local) const { return moved(at, turned(local), 1); }
};

/// In the lidar's frame.
struct Echo {
  Point at;
  double range = 0;
};

/// The work of a `ScanMatcher`, with the echoes left for a `Detector` to go through.
class WallFit {
 public:
  WallFit(const Track& track, const Car& car, const DetectorSettings& settings);

  /// False if the scan or the pose is absurd, or every range is NaN.
  bool read(const Scan& scan, Point centre, double heading);
  ScanFit match();

  std::span<const Echo> echoes() const { return echoes_; }
  const Car& car() const { return car_; }
  const DetectorSettings& settings() const { return settings_; }
  const DistanceField& field() const { return field_; }
  const Placement& given() const { return given_; }
  const Placement& fitted() const { return fitted_; }

  /// Whether the last scan could have shown something at this point, but for other things on the
  /// road.
  bool in_view(Point point) const;

 private:
  using Triple = std::array<double, 3>;
  struct Attempt {
    Placement lidar;
    std::array<Triple, 3> normal{};  ///< Of the last step, without the guess's own weight.
    double share = 0, on_road = 0, misfit = 0;
  };

  Attempt align(Placement from, double mirror, std::size_t stride) const;
  Attempt search(Attempt best) const;
  bool misses_walls() const;
  ScanVerdict judge(Attempt& found) const;

  Car car_;
  DetectorSettings settings_;
  bool mapped_;
  DistanceField field_;
  Triple fan_{};
  double farthest_ = 0;
  std::vector<Point> beams_;
  std::vector<Echo> echoes_;
  Placement given_, fitted_;
};

}  // namespace vecgame::detail
