#pragma once

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// A car that must yield is left room for this long, and a car's answers are weighed for as long.
inline constexpr float kWatchedTime = 3.5F;

/// Tells the optimiser where each thing is expected, with the room that it needs.
void mark_keep_outs(const Setup& setup, std::span<const Thing> things, Window& window);

/// How far a path goes into the wake of thing `k`, up to a time.
float depth_in_wake(const Setup& setup, const Window& window, std::size_t k, const Path& path,
                    float until);

/// Whether a car behind needs no room left for it: it can react, ease off to the own car's speed at
/// half its grip, and still be clear. One that has pulled out is left room anyway, but for
/// `defend`.
bool may_block(const Setup& setup, const Thing& thing, const Window& window);

}  // namespace vecgame::detail::planning
