#include "control/steering_law.hpp"

#include "world/single_track.hpp"

namespace vecgame::detail {
namespace {

/// In time scales.
constexpr double kDesignStep = 0.1;

// Each of these costs the same. Tighter ones make a full-size car's steering saturate, and spin it.
constexpr double kOffsetCost = 0.2;  // Car widths.
constexpr double kDriftCost = 0.4;   // Car widths in a time scale.
constexpr double kYawCost =
    0.2;  // Radians in a time scale, beyond what the path and its drift need.
constexpr double kSteeringCost = 0.8;  // Of the steering rate.

}  // namespace

SteeringLaw::Step SteeringLaw::linearise(const ReferencePath::Sample& from,
                                         const ReferencePath::Sample& to,
                                         const Handling& handling) const {
  const double speed = std::max((from.speed + to.speed) / 2, rolling_speed(car_));
  const double curvature = (from.curvature + to.curvature) / 2;
  const double sideways = speed * speed * curvature;
  // A steady turn gives the slip, the steering and the pedal about which the model is linear.
  const Axles slips =
      Tyres(car_, chassis_, handling, from.acceleration).slips_for(car_, sideways, 0);
  const double slip = std::clamp(curvature * car_.rear_axle - slips.rear, -0.5, 0.5);
  const double wheels = std::clamp(curvature * wheelbase(car_) + slips.front - slips.rear,
                                   -car_.max_steering, car_.max_steering);
  const double forward = from.acceleration - handling.scrub * sideways * slip;
  const double across =
      sideways * (1 - slip * slip / 2) + handling.scrub * from.acceleration * slip;
  Tyres tyres(car_, chassis_, handling,
              forward + handling.scrub * across * car_.rear_axle / wheelbase(car_) * wheels);
  tyres.grip.front *= std::cos(wheels);
  // Each axle's force is `bias + slope * slip angle`, near the force that the bend needs of it.
  Axles slope, bias;
  const auto fit = [&](double Axles::*axle, TyreCurve curve, double force) {
    const double grip = tyres.grip.*axle, linear = curve.linear_for(force / grip);
    slope.*axle = grip * curve.slope(linear) * tyres.stiffness.*axle;
    bias.*axle = grip * (curve.share(linear) - curve.slope(linear) * linear);
  };
  fit(&Axles::front, tyres.front, across * car_.rear_axle / wheelbase(car_));
  fit(&Axles::rear, tyres.rear, across * car_.front_axle / wheelbase(car_));
  const CorneringStep change(car_, chassis_, slope, speed, step_);

  Step step{.slip = slip};
  Square& next = step.next;
  for (std::size_t i = 0; i < kEntries; ++i) next[i][i] = 1;
  for (const int k : {0, 1}) {
    Vector& row = next[kSlip + k];
    row[kSlip] += change.per_slip[k];
    row[kYawRate] += change.per_yaw_rate[k];
    row[kSteering] = change.per_front_force[k] * slope.front;
    row[kOne] = change.per_front_force[k] * bias.front + change.per_rear_force[k] * bias.rear +
                change.per_turning[k] * (across - sideways) / speed;
  }
  for (std::size_t j = 0; j < kEntries; ++j)
    next[kHeading][j] += step_ / 2 * (next[kYawRate][j] + (j == kYawRate));
  next[kHeading][kOne] -=
      speed > rolling_speed(car_) ? to.course - from.course : speed * curvature * step_;
  for (std::size_t j = 0; j < kEntries; ++j) {
    next[kOffset][j] +=
        speed * step_ / 2 * (next[kHeading][j] + next[kSlip][j] + (j == kHeading || j == kSlip));
  }
  for (std::size_t i = 0; i < kSteering; ++i) step.input[i] = next[i][kSteering] / 2;
  step.input[kSteering] = 1;
  return step;
}

void SteeringLaw::add_costs(const ReferencePath::Sample& at, double slip_rate,
                            Square& costs) const {
  const auto add = [&](const Vector& error) {
    for (std::size_t i = 0; i < kEntries; ++i) {
      for (std::size_t j = 0; j < kEntries; ++j) costs[i][j] += error[i] * error[j];
    }
  };
  const double scale = time_scale(car_);
  const double drift = std::max(at.speed, car_.length / scale) * scale / (kDriftCost * car_.width);
  add({1 / (kOffsetCost * car_.width)});
  add({0, drift, drift});
  add({0, 0, 0, scale / kYawCost, 0, -scale / kYawCost * (at.speed * at.curvature - slip_rate)});
}

void SteeringLaw::design(const ReferencePath& path, double time, double interval,
                         const Handling& handling) {
  start_ = time;
  step_ = std::max(kDesignStep * time_scale(car_), interval);
  const double effort = 1 / std::pow(kSteeringCost * car_.steering_rate * step_, 2);
  Square costs{};
  double later_slip = 0;
  ReferencePath::Sample to = path.at(time + kSteps * step_);
  for (int k = kSteps; k-- > 0;) {
    const ReferencePath::Sample from = path.at(time + k * step_);
    const Step step = linearise(from, to, handling);
    if (k == kSteps - 1) later_slip = step.slip;
    add_costs(to, (later_slip - step.slip) / step_, costs);
    later_slip = step.slip;
    Square carried{}, earlier{};
    Vector coupling{};
    double curvature = effort;
    for (std::size_t i = 0; i < kEntries; ++i) {
      for (std::size_t m = 0; m < kEntries; ++m) {
        curvature += step.input[i] * costs[i][m] * step.input[m];
        for (std::size_t j = 0; j < kEntries; ++j) carried[i][j] += costs[i][m] * step.next[m][j];
      }
      for (std::size_t j = 0; j < kEntries; ++j) coupling[j] += step.input[i] * carried[i][j];
    }
    for (std::size_t i = 0; i < kEntries; ++i) {
      const double gain = coupling[i] / curvature;
      if (k < kKept) gains_[k][i] = -gain / step_;
      for (std::size_t j = 0; j < kEntries; ++j) earlier[i][j] = -gain * coupling[j];
      for (std::size_t m = 0; m < kEntries; ++m) {
        for (std::size_t j = 0; j < kEntries; ++j) earlier[i][j] += step.next[m][i] * carried[m][j];
      }
    }
    costs = earlier;
    to = from;
  }
}

double SteeringLaw::steering_rate(const Tracking& tracking, const DynamicState& state,
                                  double steering) const {
  const double steps = std::clamp((tracking.nearest.time - start_) / step_, 0.0, kKept - 1.001);
  const auto k = static_cast<std::size_t>(steps);
  // Far from the path, a linear law would turn the car across it.
  const double offset = std::clamp(tracking.offset, -car_.width, car_.width);
  const Vector errors = {offset, tracking.angle - state.slip, state.slip, state.yaw_rate, steering,
                         1};
  double rate = 0;
  for (std::size_t i = 0; i < kEntries; ++i) {
    rate += errors[i] *
            (gains_[k][i] + (steps - static_cast<double>(k)) * (gains_[k + 1][i] - gains_[k][i]));
  }
  return rate;
}

}  // namespace vecgame::detail
