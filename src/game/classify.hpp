#pragma once

#include "game/workspace.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// Sorts ego's rows, judged in one column, into `work.rows`.
void classify_rows(const Game& game, Index column, Method method, Workspace& work);

/// The same for outcomes that are in `work.outcomes` already.
void classify_outcomes(std::span<const Objective> ego, Index rows, Method method, Workspace& work);

void list_rows(const ActionSets& sets, Result& result);

/// Sorts the opponent's columns, judged in one row, into `work.columns`. Only `joint` asks.
void classify_columns(const Game& game, Index row, Workspace& work);

inline bool meets_limits(const Game& game, Index row, Index column) {
  bool met = true;
  for (const Objective& objective : game.ego)
    met &= objective.costs(row, column) <= objective.limit;
  return met;
}

}  // namespace vecgame::detail
