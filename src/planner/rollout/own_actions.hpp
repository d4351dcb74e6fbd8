#pragma once

#include <string>
#include <vector>

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// The own car's actions: each lane, the racing line first, at each speed. The speeds are flat
/// out, following the car ahead, any slower ones, and stopping.
void list_own_actions(const Setup& setup, bool has_leader, std::vector<Action>& actions);

std::string own_action_name(const Setup& setup, std::size_t action);

/// "left edge", "left 2", "middle" and so on, for lane `lane` of `count` from the left.
std::string side_lane_name(int lane, int count);

}  // namespace vecgame::detail::planning
