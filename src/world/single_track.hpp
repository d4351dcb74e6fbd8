#pragma once

// The one model of the own car, with a wheel for each axle. The estimator, the controller, the
// limits and the guard all use it. The simulator has tyres of its own, so that it can check them.

#include <array>

#include "world/axles.hpp"

namespace vecgame::detail {

/// What is expected of tyres before any have been measured.
inline constexpr Handling kUsualTyres = {.softening = 0.6, .scrub = 0.5};

/// A tyre gives `linear / sqrt(1 + softening * linear^2)` of its grip, where `linear` is its
/// stiffness times its slip angle.
struct TyreCurve {
  double softening = 0;

  double share(double linear) const { return linear / std::sqrt(1 + softening * linear * linear); }
  double slope(double linear) const {
    const double soft = 1 + softening * linear * linear;
    return 1 / (soft * std::sqrt(soft));
  }
  /// The inverse of `share`, kept finite near the peak.
  double linear_for(double share) const {
    return share / std::sqrt(std::max(1 - softening * share * share, 0.2));
  }
};

/// The softening of tyres that reach their told grip, and no more, at any useful slip.
inline constexpr double kRealSoftening = 0.75;

/// The share of their told grip that tyres this soft have, where that is less.
inline double peak_share(double softening) {
  constexpr double kSoftestWithAll = 0.8;
  return std::sqrt(kSoftestWithAll / std::max(softening, kSoftestWithAll));
}
/// Of the axle that lets go first.
inline double peak_share(const Handling& handling) {
  return peak_share(handling.softening + std::max(handling.rear_softening, 0.0));
}

/// The pedals take some of the tyres' grip, which multiplies their softening by this.
inline double pedal_softening(const Chassis& chassis, double acceleration) {
  return 1 / std::max(1 - std::pow(acceleration / (chassis.friction * kGravity), 2), 0.25);
}

/// Both axles, at one position of the pedals.
struct Tyres {
  Tyres(const Car& car, const Chassis& chassis, const Handling& handling, double acceleration)
      : strain(pedal_softening(chassis, acceleration / peak_share(handling))),
        front{strain * handling.softening},
        rear{strain * std::max(handling.softening + handling.rear_softening, 0.0)},
        grip(axle_grip(car, chassis, acceleration)),
        stiffness{chassis.front_stiffness * handling.front_stiffness,
                  chassis.rear_stiffness * handling.rear_stiffness},
        pedal(acceleration),
        scrub(handling.scrub) {}

  /// The slip angles of a steady turn. Some of the front tyres' force points backwards.
  Axles slips_for(const Car& car, double sideways, double wheels) const {
    const double each = sideways / wheelbase(car);
    return {
        front.linear_for(each * car.rear_axle / std::cos(wheels) / grip.front) / stiffness.front,
        rear.linear_for(each * car.front_axle / grip.rear) / stiffness.rear};
  }

  double strain;  ///< The factor that the pedals put on the softening.
  TyreCurve front, rear;
  Axles grip, stiffness;
  double pedal, scrub;
};

/// One step of the slip angle and the yaw rate, for axles whose force is linear in their slip. The
/// step is implicit, because both settle ever faster as the car slows.
class CorneringStep {
 public:
  using Pair = std::array<double, 2>;  ///< Of the slip angle and the yaw rate.

  /// `slopes` are the axles' forces for a radian of slip, for each kilogram of the car.
  CorneringStep(const Car& car, const Chassis& chassis, Axles slopes, double speed, double time) {
    const double turning = chassis.mass / chassis.inertia;
    const Pair front = {1 / speed, car.front_axle * turning};
    const Pair rear = {1 / speed, -car.rear_axle * turning};
    Pair by_slip{}, by_yaw = {-1, 0};
    for (int k = 0; k < 2; ++k) {
      by_slip[k] = -slopes.front * front[k] - slopes.rear * rear[k];
      by_yaw[k] +=
          (slopes.rear * car.rear_axle * rear[k] - slopes.front * car.front_axle * front[k]) /
          speed;
    }
    const double stiff = -time * (by_slip[0] + by_yaw[1]);
    const double implicit = time * (1 + stiff * stiff / 8) / (2 + stiff * stiff / 8);
    const double a = 1 - implicit * by_slip[0], b = -implicit * by_yaw[0];
    const double c = -implicit * by_slip[1], d = 1 - implicit * by_yaw[1];
    const double scale = time / std::max(a * d - b * c, 0.25);
    const auto change = [&](Pair rate) {
      return Pair{scale * (d * rate[0] - b * rate[1]), scale * (a * rate[1] - c * rate[0])};
    };
    per_slip = change(by_slip);
    per_yaw_rate = change(by_yaw);
    per_front_force = change(front);
    per_rear_force = change(rear);
    per_turning = change({-1, 0});
  }

  /// The change over the step for a unit of each.
  Pair per_slip, per_yaw_rate, per_front_force, per_rear_force;
  Pair per_turning;  ///< The part of `per_yaw_rate` that does not act through the tyres.
};

/// The same step on tyres that saturate, with the front wheels at `wheels`.
struct Turn {
  Turn(const Car& car, const Chassis& chassis, const Tyres& tyres, const DynamicState& state,
       double wheels, double time)
      : linear{tyres.stiffness.front *
                   (wheels - state.slip - car.front_axle * state.yaw_rate / state.speed),
               tyres.stiffness.rear * (car.rear_axle * state.yaw_rate / state.speed - state.slip)},
        across{tyres.grip.front * std::cos(wheels), tyres.grip.rear},
        tangent{across.front * tyres.front.slope(linear.front),
                across.rear * tyres.rear.slope(linear.rear)},
        step(car, chassis,
             {tangent.front * tyres.stiffness.front, tangent.rear * tyres.stiffness.rear},
             state.speed, time) {
    const Axles force = {across.front * tyres.front.share(linear.front),
                         across.rear * tyres.rear.share(linear.rear)};
    const double sine = std::sin(state.slip), cosine = std::cos(state.slip);
    const double forward = tyres.pedal - force.front * std::tan(wheels),
                 sideways = force.front + force.rear;
    slowing = tyres.pedal - forward * cosine - sideways * sine;
    veering = forward * sine / state.speed;
    const double turning =
        state.yaw_rate + tyres.scrub * veering + sideways * (1 - cosine) / state.speed;
    for (const int k : {0, 1}) {
      change[k] = step.per_front_force[k] * force.front + step.per_rear_force[k] * force.rear +
                  step.per_turning[k] * turning;
    }
  }

  Axles linear;           ///< Each axle's place on its curve.
  Axles across, tangent;  ///< The most force that it gives across the body, and its slope there.
  CorneringStep step;
  CorneringStep::Pair change{};
  /// A body that slips is pushed askew to its path. With a `scrub` of 1, that takes these off its
  /// acceleration and off the rate at which its path turns.
  double slowing, veering;
};

/// What the wheels read of the speed. They roll along the body.
inline double wheel_share(double scrub, double slip) { return 1 - scrub * slip * slip / 2; }

/// The car after `time`, which should be a tenth of a time scale or so.
DynamicState predicted(const Car& car, const Chassis& chassis, const Handling& handling,
                       const DynamicState& from, Control control, double time);

}  // namespace vecgame::detail
