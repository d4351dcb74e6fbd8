#pragma once

#include "vecgame/planner/settings.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline constexpr double kMostClearance = 10;

inline std::vector<Field> planner_fields(PlannerSettings& p) {
  return {
      {"period", &p.period, 1e-4, 2, "seconds from one plan to the next"},
      {"horizon", &p.horizon, 0, 60, "seconds ahead; 0 derives it from the car"},
      {"lanes", &p.lanes, 3, 32, "lines that the car can take"},
      {"speeds", &p.speeds, 3, 32, "ways to drive each lane"},
      {"clearance", &p.clearance, 0, kMostClearance, "least gap between the bodies, in car widths"},
      {"margin", &p.margin, 0, 10, "least gap from the body to an edge, in car widths"},
      {"grip_share", &p.grip_share, 0.05, 1, "share of the grip to corner with"},
      {"allowance", &p.allowance, 0, 10, "on tyres: error of map and tracking, in car widths"},
      {"defend", &p.defend, 0, 1, "cover the inside from a car that is well behind"},
      {"game.learn_belief", &p.game.learn_belief, 0, 1, "learn how each car answers an attack"},
      {"game.best_reply", &p.game.best_reply, 0, 1, "judge a candidate against the reply to it"},
      {"game.keep_worst", &p.game.keep_worst, 0, 1, "let a worst candidate be played"},
      {"game.limit_risk", &p.game.limit_risk, 0, 0.99, "chance with which a limit may be broken"},
      {"game.lap_plan", &p.game.lap_plan, 0, 1, "choose where in the next lap to pass"},
      {"weights.progress", &p.weights.progress, 0, 1e9, "weight of progress"},
      {"weights.margin", &p.weights.margin, 0, 1e9, "weight of nearness to an edge"},
      {"weights.clearance", &p.weights.clearance, 0, 1e9, "weight of nearness to a car"},
      {"safety.limits", &p.safety.limits, 0, 1, "limit crashes, margin and clearance"},
      {"safety.near_term", &p.safety.near_term, 0, 1, "guard the first moments"},
      {"safety.way_out", &p.safety.way_out, 0, 1, "leave the guard room to stop"},
      {"safety.opponent_check", &p.safety.opponent_check, 0, 1, "learn how each car drives"},
      {"safety.swept", &p.safety.swept, 0, 1, "measure gaps between the waypoints too"},
      {"guard.reaction", &p.guard.reaction, 0, 10, "most seconds until the next plan"},
      {"guard.own_braking", &p.guard.own_braking, 0, 200, "least m/s^2 that the brakes give"},
      {"guard.other_braking", &p.guard.other_braking, 0, 1e4, "most m/s^2 of another car's"},
      {"guard.other_drift", &p.guard.other_drift, 0, 100, "most m/s that it strays sideways"},
      {"guard.deviations", &p.guard.deviations, 0, 10, "most error, in measured deviations"},
  };
}

inline std::vector<Field> zone_fields(Zone& z) {
  return {{"from", &z.from, 0, 1e9, "metres along the centre line"},
          {"to", &z.to, 0, 1e9, "the same"},
          {"grip_share", &z.grip_share, 0, 1, "in place of the planner's; 0 for that"},
          {"speed_limit", &z.speed_limit, 0.01, kNoLimit, "the most speed"},
          {"room", &z.room, 0, 100, "metres more to keep from the walls"},
          {"passing", &z.passing, 0, 1, "whether it may draw level with a moving car"}};
}

}  // namespace vecgame::detail
