#pragma once

#include <Eigen/Core>

#include "planner/line/frame.hpp"

namespace vecgame::detail::planning {

/// A car's line on road where it has not been followed: ours, plus a share of the way to the
/// smoothest, a share of the way to the centre line, and a constant offset in its widths. A Kalman
/// filter finds those three from where the car drives.
class LineBlend {
 public:
  explicit LineBlend(const Car& car) : length_(car.length), width_(car.width) {}

  /// The car was at `offset` here, and has come `way` since it was last seen.
  void learn(const Station& station, double offset, double way) {
    const Eigen::Vector3d lines =
        Eigen::Vector3d(station.smoothest.offset, station.centre.offset, width_) / width_;
    const double lengths = way / length_;
    covariance_ += lengths / kMemory * (first_covariance() - covariance_);
    const Eigen::Vector3d link = covariance_ * lines;
    const Eigen::Vector3d gain = lengths * link / (lengths * lines.dot(link) + kScatter);
    shares_ += gain * (offset / width_ - lines.dot(shares_));
    covariance_ -= gain * link.transpose();
  }

  Way at(const Station& station) const {
    const Way &smoothest = station.smoothest, &centre = station.centre;
    const double central = std::clamp(shares_[1], 0.0, 1.0),
                 smooth = std::clamp(shares_[0], 0.0, 1 - central);
    return {
        shares_.dot(Eigen::Vector3d(smoothest.offset, centre.offset, width_)),
        shares_.dot(Eigen::Vector3d(smoothest.slope, centre.slope, 0)),
        (1 - smooth - central) * station.speed + smooth * smoothest.speed + central * centre.speed};
  }

  /// One deviation of the slope. It is large where the three lines part.
  double slope_error(const Station& station) const {
    const Eigen::Vector3d slopes(station.smoothest.slope, station.centre.slope, 0);
    return std::sqrt(slopes.dot(covariance_ * slopes + kBendToBend * slopes));
  }

 private:
  static constexpr double kMemory = 500;  // Car lengths.
  /// The variance of the offset about the blend, in widths, over one length of road.
  static constexpr double kScatter = 0.3;
  /// That of a share from one bend to the next.
  static constexpr double kBendToBend = 0.08;

  static Eigen::Matrix3d first_covariance() {
    return Eigen::Matrix3d{{0.16, -0.08, 0}, {-0.08, 0.16, 0}, {0, 0, 0.02}};
  }

  double length_, width_;
  Eigen::Vector3d shares_{0.5, 0.2, 0};
  Eigen::Matrix3d covariance_ = first_covariance();
};

}  // namespace vecgame::detail::planning
