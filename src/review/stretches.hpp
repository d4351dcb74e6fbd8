#pragma once

#include "review/drive.hpp"

namespace vecgame::detail {

inline constexpr double kFitStep = 0.02;
/// The steps in which a model forgets how it was started.
inline constexpr int kSettlingSteps = 12;

/// A few seconds in which the car drove forwards with no gap in its log, at equal steps.
struct Stretch {
  struct Moment {
    Point at;
    double heading, speed, acceleration, yaw_rate;
    /// By a model of the tyres: the slip angle, and what the bend takes off the acceleration.
    double slip = 0, scrub = 0;
  };

  const Drive* drive;
  double start;
  std::vector<Moment> moments;

  double time(std::size_t step) const { return start + kFitStep * static_cast<double>(step); }
};

/// Leaves out those in which the sensors contradict each other, as when the car is lifted or hits
/// something. The poses put the wheels' scale and the gyro's bias right. Of a long log it takes an
/// even sample.
std::vector<Stretch> stretches_of(const Drive& drive, const Car& car, std::size_t most);

/// The most acceleration, in any direction, that the car kept up for a moment, and did so often.
double grip_used(std::span<const Stretch> stretches);

/// A slope of noisy speeds is blurred, and a car's balance follows each dab of the brakes. This
/// adds what the same blur would take from a model's `speeds`.
void sharpen(Stretch& stretch, const std::vector<double>& speeds);

}  // namespace vecgame::detail
