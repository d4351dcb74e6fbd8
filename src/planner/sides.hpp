#pragma once

// Which side of a thing a path should be on: 1 for its left, and -1 for its right.

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// The side on which a manoeuvre's guess clearly passes thing `k`, or 0.
float side_taken(const Problem& problem, int k, const Manoeuvre& manoeuvre);

/// The side that the own car is on, `apart` to the thing's left, or failing that the one with more
/// road.
float roomier_side(const Window& window, int k, float apart);

/// Gives each thing that stands a side that has room, given the sides of the others. Where there is
/// none, the manoeuvre stays behind it.
void settle_standing(const Window& window, std::span<const Thing> things, Manoeuvre& manoeuvre);

}  // namespace vecgame::detail::planning
