#pragma once

#include <functional>
#include <map>
#include <string>

#include "vecgame/pilot/pilot.hpp"

namespace vecgame::detail {

/// A caller's changes to the pilot, or the planner, that a scenario gives a car.
struct Variant {
  std::function<void(PilotSettings&)> change;
  bool needs_pilot = false;  ///< Even on a car with no tyres. One with tyres always gets a pilot.
};

/// By the name that each drives under.
struct Variants : std::map<std::string, Variant, std::less<>> {
  std::vector<PlannerObjective> attackers_objectives;  ///< Added to whichever planner that car has.
};

}  // namespace vecgame::detail
