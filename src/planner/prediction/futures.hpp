#pragma once

#include "planner/prediction/traffic.hpp"

namespace vecgame::detail::planning {

/// Fills in a box that stays where it is. `error` is how unsure its place is.
void lay_out_standing(const Window& window, const Obstacle& box, Place place, double error,
                      Thing& thing);

/// Fills in each hypothesis of a car. `laps` brings its `s` on to the own car's lap.
void lay_out_car(const Setup& setup, const Window& window, const Rival& rival, double laps,
                 Thing& thing);

/// Where a car that has been laid out can be, from where it was last seen.
safety::Reach reach_of(const Setup& setup, const Window& window, const Rival& rival,
                       const Thing& thing);

}  // namespace vecgame::detail::planning
