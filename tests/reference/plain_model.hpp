#pragma once

// The problem that src/planner/optimiser solves, with no vectors and no derivatives. Lengths are in
// car lengths, accelerations in grips, and so times in time scales.

#include <vector>

#include "planner/optimiser/problem.hpp"

namespace vecgame::detail::plain {

struct State {
  double x, y, course, speed, curvature;
};

/// Held for one step.
struct Input {
  double pedal;  ///< The acceleration.
  double steer;  ///< The rate of the curvature.
};

State moved(const planning::Problem& problem, const State& from, Input input);

/// What a path costs, in time. The car is looked for on the race line near the manoeuvre's own
/// path.
double cost_of(const planning::Problem& problem, const planning::Manoeuvre& orders,
               const std::vector<Input>& inputs);

}  // namespace vecgame::detail::plain
