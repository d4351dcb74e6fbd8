#pragma once

#include <array>
#include <cstddef>

namespace vecgame::detail::planning {

/// A car and the gains that steer it, for steps of one length.
struct MotionRule {
  double step = 0;
  double rear_axle = 0;
  double most_slip = 0;
  double slip_step = 0;  ///< The most that the steering rate changes the slip in a step.
  double heading_gain = 0;
  double crawl = 0;  ///< Below this speed the gains act over a fixed distance, not a fixed time.
  bool on_tyres = false;
  double jerk_step =
      0;  ///< The most that the tyres change the slip in a step, times speed squared.
  double pedal_step = 0;  ///< The change of speed for a unit of `Motions::acceleration`.
  double understeer = 0;
  double drift = 0;  ///< The share of the slip that the tyres undo, over speed squared.
};

/// One step of several cars, laid out for vector instructions.
struct Motions {
  static constexpr std::size_t kMost = 32;
  /// Entries up to a multiple of this are read, and must be finite.
  static constexpr std::size_t kBlock = 8;
  using Each = std::array<double, kMost>;

  // Given.
  alignas(64) Each grip;
  Each error;  ///< How far the car is to the left of where it should be.
  Each angle;  ///< The sine of the angle from its line to its course.
  Each bend;   ///< The curvature that would keep it parallel to the line.

  // Given, and replaced by the values after the step.
  Each course_x, course_y, slip, speed;
  Each acceleration;  ///< Wanted, and then what the grip allows.

  // Found.
  Each wanted_slip, turn, distance, moved_x, moved_y;
};

/// Steers each of `count` cars towards its line, within its grip, and moves it. The result is the
/// same with vectors of any width.
void steer_and_move(const MotionRule& rule, std::size_t count, Motions& motions);

}  // namespace vecgame::detail::planning
