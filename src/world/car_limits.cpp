#include "world/car_limits.hpp"

#include "vecgame/world/vehicle.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

/// Tyres give their last grip only at a slip that the controller cannot hold.
constexpr double kUsableTyres = 0.93;
/// These limits are those of steady turns. Nearer the peak than this, a manoeuvre is not steady
/// enough.
constexpr double kMostSteady = 0.84;
/// The share of an axle's load that the pedals may take off it. More would let the tail step out.
constexpr double kMostLoadShift = 0.36;
/// The shares of the brakes and of the steering's rate that leave the controller some in hand.
constexpr double kUsableBrakes = 0.95, kUsableRate = 0.7;
/// The sideways acceleration may change by this many grips in the time that the car takes to
/// answer. For tyres that never slip, that is a time scale.
constexpr double kUsableJerk = 1.2;

}  // namespace

CarLimits::CarLimits(const Car& whole, const std::optional<Chassis>& chassis, double grip_share)
    : car(whole),
      grip(grip_share * car.grip),
      drive(car.drive_limit),
      brake(grip),
      lock(path_curvature(car, car.max_steering)),
      lock_rate(kUsableRate * lock * car.steering_rate / car.max_steering),
      jerk(kUsableJerk * car.grip / time_scale(car)) {
  if (!chassis) return;
  car.grip = std::min(car.grip, chassis->friction * kGravity);
  grip = std::min(kUsableTyres * grip_share, kMostSteady) * car.grip;
  const double unloading = std::max(chassis->height, 1e-9) / kGravity;
  shift = std::min(unloading * grip / (wheelbase(car) / 2), 0.9);
  drive = std::min(drive, kMostLoadShift * car.rear_axle / unloading);
  brake = std::min({grip, kMostLoadShift * car.front_axle / unloading,
                    kUsableBrakes * most_braking(*chassis, car.grip)});
  const double wheels = kUsableLock * car.max_steering;
  lock = path_curvature(car, wheels);

  // A steady turn at full lock, with all the grip that a pedal leaves.
  const auto understeer_with = [&](double pedal) {
    const double x = pedal / grip, sideways = grip * std::sqrt(1 - x * x) * (1 - shift * x);
    const Axles slip = Tyres(car, *chassis, kUsualTyres, pedal).slips_for(car, sideways, wheels);
    const double held = std::max(
        (std::tan(wheels - slip.front) + std::tan(slip.rear)) / std::tan(wheels), kUsableRate / 2);
    return std::max(1 - held, 0.0) * lock / sideways;
  };
  const double some_power = std::min(drive, grip / 3);
  understeer = understeer_with(0);
  power_understeer = std::max(understeer_with(some_power) - understeer, 0.0) / some_power;

  // Sideways force comes once the wheels have turned, the body has begun to yaw, and it has yawed
  // by its slip angle.
  const Tyres tyres(car, *chassis, kUsualTyres, 0);
  const Axles slip = tyres.slips_for(car, grip, 0);
  drift = slip.rear / grip;
  const double to_steer = slip.front / car.steering_rate;
  const double to_yaw = std::sqrt(chassis->inertia / chassis->mass /
                                  (tyres.grip.front * tyres.stiffness.front * car.front_axle));
  const double to_slip = drift * car.top_speed / 2;
  jerk = kUsableJerk * grip / (std::hypot(to_steer, to_yaw, to_slip) + chassis->steering_lag);
}

}  // namespace vecgame::detail
