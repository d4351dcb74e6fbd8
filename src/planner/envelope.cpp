#include "planner/envelope.hpp"

#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail::planning {
namespace {

/// Tyres give their last grip only at a slip that the controller cannot hold.
constexpr double kUsableTyres = 0.9;
/// The share of an axle's load that the pedals may take off it. More would let the tail step out.
constexpr double kMostLoadShift = 0.32;
/// Near their limit, real tyres slip this many times as much as their stiffness implies.
constexpr double kSofteningSlip = 1.25;
/// The shares of the allowance that plans keep clear, and that the car is expected to use.
constexpr double kAllowanceKept = 0.37;
constexpr double kAllowanceUsed = 0.3;
/// Car widths by which plans aim wide of a limit, since the optimiser's limits give a little.
constexpr double kGive = 0.12;
/// How much more the pedals cost an axle in a bend than its loss of load alone implies.
constexpr double kShiftFactor = 2.3;
/// The share of the quickest change of direction that the controller can follow.
constexpr double kUsableJerk = 0.9;

}  // namespace

Envelope::Envelope(const Car& whole, const PlannerSettings& settings)
    : car(whole),
      grip(settings.grip_share * car.grip),
      drive(car.drive_limit),
      brake(grip),
      lock(path_curvature(car, car.max_steering)),
      lock_rate(0.7 * lock * car.steering_rate / car.max_steering),
      jerk(1.2 * car.grip / time_scale(car)),
      disc_arm(std::max(car.length / 2 - 0.2 * car.width, 0.0)),
      disc_radius(std::hypot(car.length / 2 - disc_arm, car.width / 2)),
      wall_aim((settings.margin + kGive) * car.width) {
  if (!settings.chassis) return;
  const Chassis& chassis = *settings.chassis;
  car.grip = std::min(car.grip, chassis.friction * kGravity);
  grip = kUsableTyres * settings.grip_share * car.grip;
  const double unloading = std::max(chassis.height, 1e-9) / kGravity;
  shift = std::min(kShiftFactor * unloading * grip / (wheelbase(car) / 2), 1.0);
  drive = std::min(drive, kMostLoadShift * car.rear_axle / unloading);
  brake = std::min(
      {grip, kMostLoadShift * car.front_axle / unloading, 0.95 * most_braking(chassis, car.grip)});
  lock = path_curvature(car, kUsableLock * car.max_steering);
  const double compliance = 1 / (chassis.friction * kGravity);
  drift = kSofteningSlip * compliance / chassis.rear_stiffness;
  // At full lock some of the front tyres' force points backwards, and they slip more to make it up.
  const double askew = std::pow(std::cos(std::min(car.max_steering, 0.6)), -2.2);
  understeer =
      std::max(askew * kSofteningSlip * compliance / chassis.front_stiffness - drift, 0.0) /
      wheelbase(car);
  power_understeer = 3 * drift * unloading / (wheelbase(car) * wheelbase(car) / 2);
  // Sideways force comes only once the body has turned by its slip angle, which takes this long.
  const double lag =
      std::max(compliance / chassis.rear_stiffness * car.top_speed, time_scale(car) / 3) +
      chassis.steering_lag;
  // The tyres, the body's inertia and the steering's rate each bound the jerk.
  jerk = kUsableJerk * std::min({0.9 * car.grip / lag, 1.45 * car.grip / time_scale(car),
                                 0.4 * car.steering_rate * chassis.rear_stiffness / compliance});
  wall_aim += kAllowanceKept * settings.allowance * car.width;
  stray = kAllowanceUsed * settings.allowance * car.width;
}

double Envelope::spare(double sideways, double of) const {
  const double rest = std::max(1 - sideways * sideways / (of * of), 0.0);
  return of * 2 * rest / std::max(shift + std::sqrt(shift * shift + 4 * (1 - shift) * rest), 1e-9);
}

}  // namespace vecgame::detail::planning
