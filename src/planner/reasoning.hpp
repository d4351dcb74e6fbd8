#pragma once

#include "planner/race_game.hpp"
#include "planner/reason.hpp"

namespace vecgame::detail::planning {

/// Sets the chosen candidate beside the quickest other move. It allocates nothing.
Reason reason_for(const Candidates& own, const Risk& risk, const RaceGame& game);

}  // namespace vecgame::detail::planning
