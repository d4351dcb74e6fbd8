#pragma once

// What the optimiser is given, and gives back. It works in single precision, from the own car's
// position, and in units that make that car's length and grip 1. So one set of prices serves cars
// of every size.

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "world/car_limits.hpp"

namespace vecgame::detail::planning {

inline constexpr int kMostSteps = 64;
/// Cars and obstacles together.
inline constexpr int kMostThings = 48;

/// The envelope, in these units.
struct Limits {
  float grip, shift, drive, brake, lock, understeer, power_understeer, lock_rate, jerk;
  float rear, drift, disc_arm;
  float reaction;  ///< The time until a stop begins.
};

/// The race line at equal steps, from a little behind the car.
struct Post {
  float x, y, cos, sin, course, curvature, speed;
  float lock, rate, brake;  ///< As in an `Effort`.
  float cap;
  float left, left_rise, right, right_rise;  ///< The gate, and its change to the next post.
  float gap;                                 ///< From a disc at the gate to the wall.
  float grip;                                ///< A factor on the planned grip.
  float passing;                             ///< 0 where a zone bans it.
  float detour, detour_rise;                 ///< The line's offset round a wall that has moved.
};

/// The stretch of its own path, behind a car, from which the guard would find no stop if that car
/// braked. A car that follows needs its own stopping distance, less the other's. One that is
/// pulling out needs only to be clear by where the other could have been brought to rest.
struct Wake {
  float speed, its_stop;
  float per_braking;  ///< One over twice the own car's braking there.
  float most;         ///< How far behind its forecast the car can be by then; 0 for no wake.
  float run = 0;      ///< The part of it that is there only to leave a run.

  void lengthen(float by) { run = by, its_stop -= by, most += by; }
  float length(const Limits& limits, float own_speed) const {
    return std::clamp(speed * (limits.reaction + per_braking * own_speed) - its_stop, 0.0F, most);
  }
};

/// Where a car or an obstacle keeps the discs of the own body out, at one step.
struct KeepOut {
  float s, offset;
  float half_length, half_width;  ///< It is gone once the width is below 0.
  float tilt;                     ///< Its offset rises by this along it.
  float standoff;                 ///< The own car's `s` when it follows, but for the wake.
  Wake wake;
};
using KeepOuts = std::array<KeepOut, kMostSteps + 1>;

struct Node {
  float x, y, course, speed, curvature;
  float s, offset;
  float cos, sin;  ///< Of the course.
  float wall_gap;
  float grip_used;  ///< In the step that begins here, as a share of the planned grip.
};
using Path = std::array<Node, kMostSteps + 1>;

/// One way of driving: the side of each thing to be on, and a first guess that the optimiser
/// turns into the best path of that kind.
struct Manoeuvre {
  std::array<float, kMostThings> side{};    ///< 1 to be on its left, -1 on its right, or 0.
  std::array<float, kMostThings> behind{};  ///< 1 to stay behind it.
  int target = -1;                          ///< The thing to end ahead of, if any.
  float lean = 0;     ///< The share of the room to the left (or right, below 0) to keep to.
  float pull = 0;     ///< The price of being away from there, in each step.
  float held_to = 0;  ///< The speed of what it ends behind, beyond which its own is of no use.
  float cap = 0;      ///< On the speed.

  /// The guess follows `path` for this many steps, and from there the race line,
  int guided = 0;
  float aside = 0;  ///< at this offset,
  int wait = 0;     ///< and behind the target until this step.

  Path path{};
  float cost = 0;
};

struct Problem {
  Limits limits{};
  int steps = 0;
  float step = 0;
  Node start{};
  std::vector<Post> posts;
  float post_step = 0;
  bool detoured = false;     ///< If not, no post has a detour.
  float progress_price = 0;  ///< What a length along the line is worth, in time.
  std::vector<KeepOuts> things;
};

/// Improves each manoeuvre's path by iLQR. The result is the same with vectors of any width.
void optimise(const Problem& problem, std::span<Manoeuvre> manoeuvres, int iterations);

}  // namespace vecgame::detail::planning
