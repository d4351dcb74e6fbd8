#pragma once

#include "planner/prediction/traffic.hpp"
#include "planner/rollout/candidates.hpp"

namespace vecgame::detail::planning {

/// Lanes are too far apart to be sure of a narrow gap beside something that stands. So this bends
/// the nearest lane through the middle of each gap beside the first such thing ahead.
void aim_at_gaps(const Setup& setup, const RolloutState& own, const Traffic& traffic,
                 std::span<Action> actions);

}  // namespace vecgame::detail::planning
