#pragma once

#include "estimation/sweep.hpp"
#include "world/distance_field.hpp"

namespace vecgame::detail {

/// What has been learnt of a lidar, beyond its settings.
struct Mounting {
  double turn = 0;      ///< Radians to the left.
  double reversal = 0;  ///< Above 0, the evidence says that its last range is measured first.
  double upright = 0;   ///< Below 0, it says that left and right are swapped.
};

/// The work of a `ScanMatcher`, with the echoes left for a `Detector` to go through.
class WallFit {
 public:
  static constexpr std::size_t kEchoesAligned = 108;

  WallFit(const Track& track, const Car& car, const DetectorSettings& settings);

  /// False if the scan or the vantage is absurd, or every range is NaN.
  bool read(const Scan& scan, const Vantage& vantage, Mounting& mounting);
  /// For the middle of the sweep.
  ScanFit match(Mounting& mounting);

  struct Attempt {
    Placement lidar;
    std::array<std::array<double, 3>, 3>
        normal{};  ///< Of the last step, without the guess's own weight.
    double share = 0, on_road = 0, misfit = 0;
  };
  /// From a guess of the lidar's place, with about `count` of the echoes.
  Attempt align(Placement from, std::size_t count = kEchoesAligned, double mirror = 1) const;
  /// The share of the scan that the map does not explain, were the lidar there.
  double surprise(const Placement& lidar, double mirror = 1) const;

  Sweep& sweep() { return sweep_; }
  const Sweep& sweep() const { return sweep_; }
  const Car& car() const { return car_; }
  const DetectorSettings& settings() const { return settings_; }
  const DistanceField& field() const { return field_; }
  bool mapped() const { return mapped_; }
  /// The lidar's place: on the body, by the vantage, and by the fit.
  const Placement& mount() const { return mount_; }
  const Placement& given() const { return given_; }
  const Placement& fitted() const { return fitted_; }

  /// Whether the last scan could have shown something at this point, but for other things on the
  /// road.
  bool in_view(Point point) const;

 private:
  Attempt search(Attempt best) const;
  bool misses_walls() const;
  double uprightness(const Attempt& found) const;
  ScanVerdict judge(Attempt& found, Mounting& mounting) const;

  Car car_;
  DetectorSettings settings_;
  bool mapped_;
  DistanceField field_;
  Sweep sweep_;
  Placement mount_, given_, fitted_;
};

/// A pose at a scan's stamp, carried to the middle of its sweep.
Vantage vantage_of(const Scan& scan, Point centre, double heading, const Twist& twist);
/// The reverse, for a fit.
ScanFit at_stamp(ScanFit fit, const Scan& scan, const Twist& twist);

}  // namespace vecgame::detail
