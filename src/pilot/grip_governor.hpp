#pragma once

#include "planner/envelope.hpp"
#include "vecgame/estimation/estimator.hpp"
#include "world/cornering.hpp"

namespace vecgame::detail {

/// Slows the car in bends if its tyres prove softer than it was told: it would drift at an angle
/// that its lanes have no room for. The first bends are taken with care, until they have shown.
class GripGovernor {
 public:
  double scale() const { return scale_; }

  void update(const planning::Envelope& envelope, const OwnEstimate& own, double elapsed) {
    const double usual = envelope.grip / envelope.car.grip;
    const double stiffness = std::min(own.handling.front_stiffness, own.handling.rear_stiffness);
    const double bearable =
        TyreCurve{own.handling.softening}.share(kMostSlip * usual * stiffness) / usual;
    const bool cornering = std::abs(own.state.speed * own.state.yaw_rate) > envelope.lane_grip / 3;
    const double change = kRate * elapsed / time_scale(envelope.car);
    scale_ = std::clamp(
        std::clamp(bearable, scale_ - 4 * change, scale_ + (cornering ? change : 0)), 0.4, 1.0);
  }

 private:
  /// How many times the slip angle that the chassis implies.
  static constexpr double kMostSlip = 1.35;
  static constexpr double kRate = 0.03;  ///< In a time scale.

  double scale_ = 0.92;
};

}  // namespace vecgame::detail
