#pragma once

#include "vecgame/world/car.hpp"

namespace vecgame {

/// Throws InputError, naming the field as `name`.field, if the car's figures cannot be driven with.
void validate(const Car& car, const char* name = "car");

/// The same car with `pace` times the top speed and `pace` squared times the accelerations, which
/// takes every bend at `pace` times the speed.
Car at_pace(Car car, double pace);

/// The angle from the body's heading to the direction in which its centre moves.
double slip_angle(const Car& car, double steering);

/// The curvature of the centre's path while the steering is held.
double path_curvature(const Car& car, double steering);

/// The steering that holds a curvature, or the steering limit if none does.
double steering_for(const Car& car, double curvature);

/// One step of a kinematic bicycle about the body's centre. The car never reverses, and keeps to
/// its top speed, drive limit, steering limit and steering rate. A demand outside the friction
/// circle is scaled back onto it, so the car runs wide; the state's steering is then the angle
/// that the tyres can hold. The heading is not wrapped. A control that is NaN counts as zero.
CarState advance(const Car& car, const CarState& state, Control control, double time_step);

}  // namespace vecgame
