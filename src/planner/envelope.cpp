#include "planner/envelope.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of an axle's load that the pedals may take off it. More would let the tail step out.
constexpr double kMostLoadShift = 0.28;
/// The shares of the steering's range and of the planned grip that lanes may use, on tyres.
constexpr double kUsableLock = 0.95;
constexpr double kLaneGripOnTyres = 0.92;
/// Near their limit, real tyres slip this many times as much as their stiffness implies.
constexpr double kSofteningSlip = 1.25;
/// By what share of the rear's slip the front tyres may slip more, as they do under power.
constexpr double kUndersteer = 0.5;

}  // namespace

Envelope::Envelope(const Car& whole, const PlannerSettings& settings)
    : car(whole), on_tyres(settings.chassis) {
  if (!on_tyres) {
    // A little grip is left unasked, because the model of the car is not exact.
    grip = std::min(0.99, 1.1 * settings.grip_share) * car.grip;
    lane_grip = settings.grip_share * car.grip;
    heading_gain = std::min(3.5 / time_scale(car), 2 * car.steering_rate / car.max_steering);
    return;
  }
  const Chassis& chassis = *settings.chassis;
  car.grip = std::min(car.grip, chassis.friction * kGravity);
  car.max_steering *= kUsableLock;
  grip = settings.grip_share * car.grip;
  lane_grip = kLaneGripOnTyres * grip;
  const double lever = kMostLoadShift * kGravity / std::max(chassis.height, 1e-9);
  pedal_share = std::min(lever * car.front_axle / grip, 0.9);
  car.drive_limit = std::min(car.drive_limit, lever * car.rear_axle);
  const double stiff = 1 / (chassis.friction * kGravity * chassis.rear_stiffness);
  drift = kSofteningSlip * stiff;
  understeer = kUndersteer * drift / wheelbase(car);
  // Sideways force comes only once the body has turned by its slip angle, which takes this long.
  const double lag = std::max(stiff * car.top_speed, time_scale(car) / 3) + chassis.steering_lag;
  // The tyres, the body's inertia and the steering's rate each bound the jerk.
  jerk = std::min(
      {0.9 * car.grip / lag, 1.45 * car.grip / time_scale(car), 0.4 * car.steering_rate / stiff});
  heading_gain = 0.9 / lag;
}

}  // namespace vecgame::detail::planning
