#pragma once

#include <memory>
#include <string_view>

#include "race/driver.hpp"
#include "vecgame/planner/settings.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// A driver that replans once a period, rounded to whole steps. `opponent` is the class of car
/// that it races, without any pace: a driver is not told how fast the other one is.
/// Throws InputError for an unknown method or settings that cannot be used.
std::unique_ptr<Driver> make_planner_driver(const Track& track, const Car& own, const Car& opponent,
                                            const PlannerSettings& settings,
                                            std::string_view method, double time_step);

}  // namespace vecgame::detail
