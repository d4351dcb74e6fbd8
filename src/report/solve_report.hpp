#pragma once

#include <string>
#include <vector>

#include "game/named_game.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// Explains a result, warnings included, to someone who has not read the paper. Its length is
/// bounded whatever the size of the game, and it is safe to show on a terminal.
/// Any `opening` takes the place of its first line.
std::string solve_report(const NamedGame& game, const Result& result,
                         const std::string& opening = "");

/// Whatever about the result a user should not overlook, a sentence or two each.
std::vector<std::string> solve_warnings(const NamedGame& game, const Result& result);

}  // namespace vecgame::detail
