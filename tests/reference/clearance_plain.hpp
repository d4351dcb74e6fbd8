#pragma once

#include "planner/collision/clearance.hpp"

namespace vecgame::detail::planning {

/// `measure_clearances`, bit for bit, without vector instructions.
void measure_clearances_plain(const ClearanceRule& rule, const Poses& own, std::size_t row,
                              const Poses& opponent, std::size_t columns, Clearances out);

}  // namespace vecgame::detail::planning
