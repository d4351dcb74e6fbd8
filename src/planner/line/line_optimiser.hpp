#pragma once

#include "planner/line/corridor.hpp"

namespace vecgame::detail::planning {

/// Moves each knot sideways, and sets its speed, towards the least lap time that the envelope and
/// the gates allow. A knot's `hold` draws it to its anchor. The limits are logarithmic barriers,
/// which start at `barrier` and are lowered to `last_barrier`; they give way where they cannot all
/// be met. `bend_price` is in time scales, for the squared curvature along a car's length.
void optimise_line(Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
                   double barrier, double last_barrier, double bend_price = 0);

}  // namespace vecgame::detail::planning
