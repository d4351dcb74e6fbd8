#pragma once

#include "vecgame/world/chassis.hpp"

namespace vecgame::detail {

/// What a `Chassis` leaves unsaid. The defaults are the simulator's, and a real car has its own.
struct TyreDetails {
  /// The shape factors of Pacejka's formula. At 1.35 the force peaks, and falls to 0.85 of that in
  /// a slide.
  double front_shape = 1.35, rear_shape = 1.35;
  double front_peak = 1, rear_peak = 1;  ///< Factors on the friction, which leave the stiffness.
  /// The share of the pedals' force that acts along the body, and not along its path.
  double along_body = 0;
};

DynamicState advance_on_tyres(const Car& car, const Chassis& chassis, const TyreDetails& details,
                              const DynamicState& state, Control control, double time_step);

}  // namespace vecgame::detail
