#pragma once

#include "race/role.hpp"
#include "race/setting.hpp"
#include "vecgame/planner/settings.hpp"

namespace vecgame::detail {

/// Binds one car's keys, such as "attacker.lanes" and "attacker.weights.progress".
void add_planner_settings(PlannerSettings& planner, Role role, Settings& settings);

}  // namespace vecgame::detail
