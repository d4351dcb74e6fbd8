#include "race/circuit/planner_settings.hpp"

#include <string>

namespace vecgame::detail {

void add_planner_settings(PlannerSettings& planner, Role role, Settings& settings) {
  const Settings keys = {
      {"period", &planner.period, 1e-3, 1},
      {"horizon", &planner.horizon, 0, 60},
      {"lanes", &planner.lanes, 3, 32},
      {"speeds", &planner.speeds, 3, 32},
      {"clearance", &planner.clearance, 0, 10},
      {"margin", &planner.margin, 0, 10},
      {"grip_share", &planner.grip_share, 0.05, 1},
      {"weights.progress", &planner.weights.progress, 0, 1e9},
      {"weights.margin", &planner.weights.margin, 0, 1e9},
      {"weights.clearance", &planner.weights.clearance, 0, 1e9},
      {"safety.limits", &planner.safety.limits},
      {"safety.near_term", &planner.safety.near_term},
      {"safety.way_out", &planner.safety.way_out},
      {"safety.opponent_check", &planner.safety.opponent_check},
      {"safety.swept", &planner.safety.swept},
  };
  for (Setting setting : keys) {
    setting.key = std::string(role_name(role)) + "." + setting.key;
    settings.push_back(std::move(setting));
  }
}

}  // namespace vecgame::detail
