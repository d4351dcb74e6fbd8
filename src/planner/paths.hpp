#pragma once

#include "planner/optimiser/problem.hpp"

namespace vecgame::detail::planning {

/// The path at a time, in steps, that need not be whole. It is held at its end.
Node node_at(const Path& path, const Problem& problem, float steps);

/// The same line, driven no faster than `cap`. The car brakes with what
/// the bends leave of its planned grip.
void slow_down(const Path& path, const Problem& problem, float cap, Path& slower);

}  // namespace vecgame::detail::planning
