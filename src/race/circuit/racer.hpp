#pragma once

#include <memory>

#include "race/driver.hpp"
#include "vecgame/world/race_line.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// Follows a race line by pure pursuit, and never looks at another car. With no `line` it finds
/// one. A line's own speeds are driven at `pace` times, as far as the car can.
std::unique_ptr<Driver> make_racer(const Track& track, const Car& car, RaceLine line, double pace);

}  // namespace vecgame::detail
