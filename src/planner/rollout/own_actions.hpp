#pragma once

#include <string>
#include <vector>

#include "planner/rollout/candidates.hpp"

namespace vecgame::detail::planning {

/// The own car's actions: each lane, the racing line first, at each speed. The speeds are flat
/// out, following the car ahead, any slower ones, and stopping.
void list_own_actions(const Setup& setup, const Scene& scene, bool has_leader,
                      std::vector<Action>& actions);

std::string own_action_name(const Setup& setup, std::size_t action);

}  // namespace vecgame::detail::planning
