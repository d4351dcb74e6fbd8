#pragma once

#include "game/workspace.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// The row that a baseline plays, from the outcomes and sets that `classify_rows` has left. Each
/// has a best row that is not dominated, so it takes the first of those.
Index baseline_row(Method method, std::span<const Objective> ego, Workspace& work);

}  // namespace vecgame::detail
