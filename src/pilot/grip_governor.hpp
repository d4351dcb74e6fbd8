#pragma once

#include "planner/envelope.hpp"
#include "vecgame/estimation/estimator.hpp"
#include "world/cornering.hpp"

namespace vecgame::detail {

/// The share of the usual grip to plan with. It begins with care, and rises as bends show that the
/// tyres bear it: that they are neither close to letting go, nor so soft that the car would drift
/// at an angle that it has no room for.
class GripGovernor {
 public:
  double scale() const { return scale_; }

  void update(const planning::Envelope& envelope, const OwnEstimate& own, double elapsed) {
    const double usual = envelope.grip / envelope.car.grip, softening = own.handling.softening;
    const double stiffness = std::min(own.handling.front_stiffness, own.handling.rear_stiffness);
    const double bearable = std::min(TyreCurve{softening}.share(kMostSlip * usual * stiffness),
                                     kOfPeak * usual / std::sqrt(std::max(softening, 0.1))) /
                            usual;
    const bool cornering =
        std::abs(own.state.speed * own.state.yaw_rate) > scale_ * envelope.grip / 2;
    const double change = kRise * elapsed / time_scale(envelope.car);
    scale_ = std::clamp(
        std::clamp(bearable, scale_ - 4 * change, scale_ + (cornering ? change : 0)), 0.3, 1.0);
  }

 private:
  /// The slip angle may be this many times the usual, and the force this share of the tyres' peak.
  static constexpr double kMostSlip = 1.7, kOfPeak = 0.94;
  static constexpr double kRise = 0.025;  ///< In a time scale of cornering. It falls faster.

  double scale_ = 0.7;
};

}  // namespace vecgame::detail
