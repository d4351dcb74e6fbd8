#pragma once

#include "game/workspace.hpp"

namespace vecgame::detail {

/// Below some hundreds of actions, comparing all pairs in vectors is quicker.
inline bool suits_sweep(const Outcomes& outcomes) {
  return outcomes.objectives <= 3 && outcomes.actions > 256;
}

/// Finds the dominated actions as `Kernels::compare` does, in time n log n.
void sweep_dominated(const Outcomes& outcomes, Workspace& work, std::uint64_t* dominated);

}  // namespace vecgame::detail
