#pragma once

#include <algorithm>
#include <optional>

#include "vecgame/pilot/pilot.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail {

/// Dabs the brakes at walking pace as the car first moves off, so that the filter knows what they
/// give before a bend needs them. Plans never ask more of brakes that have been found weak, so
/// those are tried again, at ever longer intervals.
class BrakeTrial {
 public:
  BrakeTrial(const CarLimits& limits, const Chassis& chassis)
      : limits_(limits),
        told_(most_braking(chassis, limits.car.grip)),
        scale_(time_scale(limits.car)) {}

  /// Brakes that are `known` need only be checked, with a shorter dab.
  void reset(bool known) {
    dab_ = known ? 0.25 : 0.5;
    first_at_ = begun_ = due_ = std::nullopt;
    wait_ = kFirstWait;
  }

  /// The braking to count on, given the most that has been measured, and one deviation of that.
  double trusted(double braking, double error) const {
    const double share = braking / told_;
    if (share > kSound) return INFINITY;
    const double weakness = std::min(2 * (1 - share), 1.0);
    return std::max(braking - weakness * error / 3, braking / 4) *
           std::max(kOfMeasured, 1 + 1.5 * (share - 0.75));
  }

  /// In place of the acceleration that is `wanted`.
  double pedal(double now, const Belief& belief, double wanted, double braking, bool has_wheels) {
    const OwnEstimate& own = *belief.own;
    const double speed = own.state.speed, creep = limits_.creep();
    // Without wheels, only the way that the car has gone can show its speed.
    const double drop = (has_wheels ? dab_ : 1.2) * creep, least = drop + creep / 2;
    // The first estimates of the speed may be wild, so the car must have had time to gain it.
    first_at_ = first_at_.value_or(now);
    const bool due =
        due_ ? now > *due_ && braking < kSound * told_ && straight(belief) : speed < least + creep;
    if (!begun_ && due && wanted > 0 && !own.disturbed && speed > least &&
        now > *first_at_ + least / limits_.drive)
      begun_ = now, until_speed_ = speed - drop;
    // Brakes that are thought to be at their most lose nothing by being asked for more.
    const bool floored = braking < kSound * told_ && wanted < -braking / 2;
    if (!begun_)
      return floored ? wanted - (told_ - braking) * std::min(-wanted / braking - 0.5, 0.3) : wanted;
    if (speed > until_speed_ && now < *begun_ + kLongest * scale_)
      return std::min(wanted, -(due_ ? kAskedAgain : kAsked) * told_);
    begun_.reset();
    due_ = now + wait_ * scale_;
    wait_ = std::min(2 * wait_, kLongestWait);
    return wanted;
  }

 private:
  /// Between two bends the car is straight for only a moment, so its plan must be too.
  bool straight(const Belief& belief) const {
    const auto bends = [&](const Waypoint& at) {
      return at.time < kStraight * scale_ &&
             std::abs(at.speed * at.speed * at.curvature) > limits_.grip / 2;
    };
    return std::abs(belief.own->state.speed * belief.own->state.yaw_rate) < limits_.grip / 3 &&
           std::ranges::none_of(belief.plan.trajectory, bends);
  }

  /// Shares of the told braking. A later trial asks for more than there is, to tell brakes that are
  /// weak from brakes that only need a firmer command.
  static constexpr double kAsked = 0.85, kAskedAgain = 2;
  /// Above this share brakes count as they were told. Of weaker ones, the second is counted on.
  static constexpr double kSound = 0.85, kOfMeasured = 0.9;
  // In time scales.
  static constexpr double kLongest = 1, kStraight = 1.5, kFirstWait = 4, kLongestWait = 120;

  CarLimits limits_;
  double told_, scale_;
  std::optional<double> first_at_, begun_, due_;
  double until_speed_ = 0, wait_ = kFirstWait;
  double dab_ = 0.5;  ///< The speed that a trial takes off, as a share of a creep.
};

}  // namespace vecgame::detail
