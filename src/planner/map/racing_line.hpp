#pragma once

#include "planner/map/line.hpp"

namespace vecgame::detail::planning {

/// The quickest of several lines within the gates. A car that is flat out gains nothing from a
/// gentler bend, so they trade curvature for length in different measure.
Line fastest_line(const Road& road, const std::vector<Gate>& gates, const Envelope& envelope);

/// A user's line, drawn in to the gates where it is outside them, with its speeds if it has any.
/// Throws InputError, naming the point, if it is not a line of this road.
Lane given_line(const Road& road, const std::vector<Gate>& gates, const Car& car,
                const RaceLine& points);

}  // namespace vecgame::detail::planning
