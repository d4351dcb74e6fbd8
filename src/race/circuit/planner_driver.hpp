#pragma once

#include <memory>
#include <string_view>

#include "race/driver.hpp"
#include "vecgame/pilot/pilot.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// A driver that replans once a period, rounded to whole steps, and holds the plan's control.
/// Both throw InputError for settings that cannot be used.
std::unique_ptr<Driver> make_planner_driver(const Track& track, const Car& own,
                                            PlannerSettings settings, double time_step);

/// A `Pilot`, which needs sensors. It expects typical noise, or the settings' where that is more.
/// `lidar` may be null.
std::unique_ptr<Driver> make_pilot_driver(const Track& track, const Car& own,
                                          PilotSettings settings, const Lidar* lidar,
                                          bool sends_speed);

}  // namespace vecgame::detail
