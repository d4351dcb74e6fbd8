#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "race/driver.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

inline constexpr std::array<std::string_view, 7> kScriptedDrivers = {
    "line", "blocker", "erratic", "rogue", "racer", "club", "stopper"};

/// Null unless `kind` is one of those that follow lanes. docs/tracks.md says how each drives.
std::unique_ptr<Driver> make_scripted_driver(std::string_view kind, const Track& track,
                                             const Car& own, const Car& opponent, double time_step);

/// Stays where it is.
std::unique_ptr<Driver> make_parked_driver();

}  // namespace vecgame::detail
