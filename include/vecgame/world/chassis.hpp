#pragma once

#include "vecgame/world/car.hpp"

namespace vecgame {

/// How a car answers its controls, in SI units. The defaults describe the F1TENTH car; for another,
/// start from `typical_chassis`.
struct Chassis {
  double mass = 3.74;
  double inertia = 0.04712;  ///< About the vertical axis.
  double height = 0.074;     ///< Of the centre of mass.
  double friction = 1.0489;
  double front_stiffness = 4.718;  ///< Sideways force over (friction x axle load x slip angle).
  double rear_stiffness = 5.4562;
  double steering_delay = 0.02;  ///< From a command until the wheels begin to turn.
  double steering_lag = 0;       ///< The time constant with which they then follow it.
  double speed_lag = 0.21;       ///< That of the car's own speed loop,
  double braking_lag = 0.0526;   ///< and of the same loop when it slows the car.
  double braking_limit = 0;      ///< The most that the brakes give; 0 if the tyres are the limit.
  double reverse_speed = 0;      ///< The fastest that it may back up. At 0 it never does.
  double steering_gain = 1;      ///< The wheels turn by this times the command,
  double steering_offset = 0;    ///< plus this.
};

/// How the car has been found to differ from its `Chassis`.
struct Handling {
  double front_stiffness = 1;  ///< Factors on the chassis's.
  double rear_stiffness = 1;
  double softening = 0.4;      ///< 0 for tyres that never saturate; about 0.75 for real ones.
  double steering_offset = 0;  ///< What the wheels add to the angle that is asked of them.
  double drag = 0;             ///< The acceleration that is asked for and not got.
  /// 1 for a car that slipping tyres slow down, as they do a real one; 0 if its drive makes up.
  double scrub = 0;
  double rear_softening = 0;  ///< What the rear tyres have of it beyond the front ones.
};

/// A guess from the car's size and grip alone.
Chassis typical_chassis(const Car& car);

/// Throws InputError, naming the field as `name`.field, for figures that cannot be driven with.
void validate_chassis(const Chassis& chassis, const char* name = "chassis");

/// A `CarState`, with the two things that tyres add.
struct DynamicState {
  double x = 0;
  double y = 0;
  double heading = 0;
  double speed = 0;
  double steering = 0;
  double yaw_rate = 0;
  double slip = 0;  ///< From the heading to the direction of travel.
};

/// One step of a single-track car whose tyres saturate, and whose load moves between the axles as
/// it brakes and drives. The steering has its gain, offset and lag; its delay is the caller's to
/// apply. The car never reverses. At walking pace tyres hardly slip, and it moves as `advance`
/// does.
DynamicState advance_on_tyres(const Car& car, const Chassis& chassis, const DynamicState& state,
                              Control control, double time_step);

/// What the car's own speed loop does when it is asked for `wanted`.
inline double acceleration_towards(const Chassis& chassis, double speed, double wanted) {
  return (wanted - speed) / (wanted > speed ? chassis.speed_lag : chassis.braking_lag);
}

/// Its inverse: the speed to ask for.
inline double speed_to_ask(const Chassis& chassis, double speed, double acceleration) {
  return speed + acceleration * (acceleration > 0 ? chassis.speed_lag : chassis.braking_lag);
}

}  // namespace vecgame
