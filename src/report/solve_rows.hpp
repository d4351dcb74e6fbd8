#pragma once

#include <string>

#include "game/named_game.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// Ego's rows each in its column: their costs, and why each was kept or ruled out. Of a large
/// game it shows the rows that matter most, and counts the rest.
std::string rows_table(const NamedGame& game, const Result& result);

/// The cells that `joint` weighed, the least adjustments first.
std::string joint_cells_table(const NamedGame& game, const Result& result);

}  // namespace vecgame::detail
