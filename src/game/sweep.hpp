#pragma once

#include "game/workspace.hpp"

namespace vecgame::detail {

/// With fewer actions, comparing all pairs is quicker.
inline bool suits_sweep(const Outcomes& outcomes) {
  return outcomes.objectives <= 3 && outcomes.actions > 64;
}

/// Finds the dominated actions as `kernels::compare` does, in time n log n.
void sweep_dominated(const Outcomes& outcomes, Workspace& work, std::uint64_t* dominated);

}  // namespace vecgame::detail
