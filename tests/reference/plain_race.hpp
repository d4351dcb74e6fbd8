#pragma once

#include "race/scenario.hpp"

namespace vecgame::detail {

/// A ring race written the obvious way: every path stepped out in world coordinates with the
/// standard maths library, and every cost from its definition. The tests hold the tuned race to
/// it, and the benchmarks time it. It knows no limits and no replanning, and runs whole horizons.
Figures plain_ring_race(const Scenario& scenario, const Start& start);

}  // namespace vecgame::detail
