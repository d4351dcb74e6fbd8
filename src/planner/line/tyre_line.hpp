#pragma once

#include "planner/line/corridor.hpp"

namespace vecgame::detail::planning {

/// Turns a closed line into the minimum-time lap of the single-track model: with its drift, its
/// load transfer, its yaw inertia and its servo. Neither axle uses more than the envelope's
/// `axle_share` of its friction circle. Returns false if no such lap was found.
bool optimise_on_tyres(Loop& loop, const Corridor& corridor, double first_s,
                       const Envelope& envelope, const Chassis& chassis);

}  // namespace vecgame::detail::planning
