#pragma once

#include <utility>

#include "world/single_track.hpp"

namespace vecgame::detail {

/// What the tyres leave to the controls, for a car that moves so fast that they slip.
class TyreLimits {
 public:
  TyreLimits(const Car& car, const Chassis& chassis, const Handling& handling,
             const DynamicState& state)
      : car_(car),
        chassis_(chassis),
        handling_(handling),
        state_(state),
        travel_(state.slip + car.front_axle * state.yaw_rate / state.speed) {}

  /// What their slip takes off the acceleration.
  double scrub(double pedal) const;

  /// The most of a forward `pedal` that leaves the front tyres enough for this sideways
  /// acceleration.
  double steerable(double pedal, double sideways) const;

  /// The least and the most angle of the front wheels.
  std::pair<double, double> wheels(double pedal) const;

 private:
  const Car& car_;
  const Chassis& chassis_;
  const Handling& handling_;
  const DynamicState& state_;
  double travel_;  ///< The direction of the front axle.
};

}  // namespace vecgame::detail
