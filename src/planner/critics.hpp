#pragma once

#include "vecgame/planner/settings.hpp"

namespace vecgame::detail::planning {

Critic progress_critic(const PlannerSettings& settings);
Critic clearance_critic(const PlannerSettings& settings);

/// The critics that the settings ask for, then their objectives as critics.
std::vector<Critic> critics_of(const PlannerSettings& settings);

}  // namespace vecgame::detail::planning
