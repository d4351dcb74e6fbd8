#pragma once

#include "vecgame/estimation/lessons.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame::detail {

/// The entries that say which car and track some lessons are of. `settings` must have its chassis.
Lessons subject_of(const Track& track, const Car& car, const PlannerSettings& settings);

/// The same lessons, with the lap counted from this track's finish line. Throws InputError, with
/// the cause, if they are not whole, or are of another car or track.
Lessons fitted_to(const Track& track, const Lessons& subject, Lessons lessons);

}  // namespace vecgame::detail
