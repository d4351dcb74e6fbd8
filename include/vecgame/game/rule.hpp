#pragma once

#include <functional>
#include <span>
#include <string>

#include "vecgame/game/game.hpp"

namespace vecgame {

/// A game as a rule is given it, with a name for each objective and action.
struct PosedGame : Game {
  std::span<const std::string> objective_names, opponent_objective_names, row_names, column_names;
};

/// A decision rule of your own. It returns the row to play, and is free to break the limits.
using Rule = std::function<Index(const PosedGame& game)>;

}  // namespace vecgame
