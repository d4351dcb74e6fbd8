#include "control/tyre_limits.hpp"

namespace vecgame::detail {
namespace {

/// Places on a real tyre's curve: where it has nothing more to give, and where the rear ones are
/// close to that.
constexpr double kTyrePeak = 2.4, kNearPeak = 1.7;
/// The front axle leads the rear into a bend, so for moments it needs more than its share.
constexpr double kFrontReserve = 1.1;
/// The rear tyres are looked at this many time scales ahead, beyond the servo's lag. For each unit
/// that they are past `kNearPeak`, the front ones give up this share of their slip, down to the
/// last.
constexpr double kSlideLead = 0.3, kCounterSteer = 0.6, kLeastKept = 0.2;
/// A slippery patch may have ended, and the slip of a better floor does little harm on it. So the
/// steering is limited as for tyres that are no softer than this.
constexpr double kSoftestSteered = 1;

}  // namespace

double TyreLimits::scrub(double pedal) const {
  const Turn turn(car_, chassis_, {car_, chassis_, handling_, pedal}, state_,
                  state_.steering + handling_.steering_offset, 0);
  return handling_.scrub * turn.slowing;
}

double TyreLimits::steerable(double pedal, double sideways) const {
  const double side = std::copysign(1.0, sideways), travel = side * travel_;
  const auto holds = [&](double tried) {
    const Tyres tyres(car_, chassis_, handling_, tried);
    const double linear = std::min(tyres.stiffness.front * (car_.max_steering - travel),
                                   kTyrePeak / std::sqrt(tyres.front.softening / kRealSoftening));
    const double most = tyres.grip.front * tyres.front.share(linear) *
                        std::cos(travel + linear / tyres.stiffness.front);
    return most * wheelbase(car_) / car_.rear_axle >
           side * (sideways + handling_.scrub * tried * state_.slip);
  };
  if (holds(pedal)) return pedal;
  double least = 0;
  for (const double share : {0.5, 0.25, 0.125, 0.0625, 0.03125})
    least += holds(least + share * pedal) ? share * pedal : 0;
  return least;
}

std::pair<double, double> TyreLimits::wheels(double pedal) const {
  Handling handling = handling_;
  handling.softening = std::min(handling.softening, kSoftestSteered);
  const Tyres tyres(car_, chassis_, handling, pedal);
  // More slip than this would ask the front tyres for more than the friction circle holds.
  const double grip = car_.grip * peak_share(handling);
  const double force = std::sqrt(std::max(grip * grip - pedal * pedal, 0.0)) * car_.rear_axle /
                       wheelbase(car_) / tyres.grip.front;
  const double most =
      TyreCurve{handling.softening}.linear_for(kFrontReserve * force) / tyres.stiffness.front;

  // Once the rear tyres have no more to give, only less at the front stops the body's swing.
  const double ahead = chassis_.steering_lag + kSlideLead * time_scale(car_);
  const Turn turn(car_, chassis_, tyres, state_, state_.steering + handling.steering_offset,
                  ahead / 2);
  const double rear =
      turn.linear.rear +
      2 * tyres.stiffness.rear * (car_.rear_axle * turn.change[1] / state_.speed - turn.change[0]);
  const double excess =
      std::abs(rear) * std::sqrt(std::max(tyres.rear.softening / kRealSoftening, 1.0)) - kNearPeak;
  const double kept = std::clamp(1 - kCounterSteer * excess, kLeastKept, 1.0);
  return {travel_ - most * (rear < 0 ? kept : 1), travel_ + most * (rear > 0 ? kept : 1)};
}

}  // namespace vecgame::detail
