#pragma once

#include <vector>

#include "game/named_game.hpp"
#include "report/page_json.hpp"
#include "report/page_numbers.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// How closely a page keeps a game's matrices. Ego's costs in the column played always keep more
/// digits than a page shows.
struct MatrixDetail {
  Index exact_cells = 0;  ///< Matrices of no more cells than this are exact.
  int levels = 0;         ///< Larger ones are rounded to this many steps over their range.
  bool opponent_objectives = false;  ///< Keeps each of them, as well as their sum.
};

/// A decision as web/decision/decision.js reads it.
struct PageDecision {  // NOLINT(bugprone-exception-escape): nlohmann::json frees with a stack.
  PageJson facts;
  std::vector<Index> rows, columns;  ///< Those shown: all, unless the game is very large.
  NumberWriter exact;                ///< Apart from the matrices, because they deflate differently.
  NumberWriter matrices;
};

PageDecision page_decision(const NamedGame& game, const Result& result, const MatrixDetail& detail);

}  // namespace vecgame::detail
