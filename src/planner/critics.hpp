#pragma once

#include "vecgame/planner/settings.hpp"

namespace vecgame::detail::planning {

/// A gap costs nothing once it exceeds its limit by this many car widths.
inline constexpr double kMarginComfort = 0.03, kClearanceComfort = 0.03;

Critic progress_critic(const PlannerSettings& settings);
Critic clearance_critic(const PlannerSettings& settings);

/// The critics that the settings ask for, then their objectives as critics.
std::vector<Critic> critics_of(const PlannerSettings& settings);

}  // namespace vecgame::detail::planning
