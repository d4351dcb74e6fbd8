#pragma once

#include <memory>
#include <string_view>

#include "race/driver.hpp"
#include "vecgame/planner/settings.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// A driver that replans once a period, rounded to whole steps, and holds the plan's control.
/// Both throw InputError for settings that cannot be used.
std::unique_ptr<Driver> make_planner_driver(const Track& track, const Car& own,
                                            PlannerSettings settings, double time_step);

/// A `Pilot`, which needs sensors. It expects typical noise, or `noise` where that is more.
std::unique_ptr<Driver> make_pilot_driver(const Track& track, const Car& own,
                                          const PlannerSettings& settings, SensorNoise noise,
                                          bool sends_speed);

}  // namespace vecgame::detail
