#pragma once

#include "game/outlook.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// Sorts ego's rows, each judged in its column, into `work.rows`.
void classify_rows(const Game& game, Expected columns, Method method, Workspace& work);

/// The same for outcomes that are in `work.outcomes` already. It may overwrite those of rows that
/// are not admissible.
void classify_outcomes(const FieldGame& game, Method method, Workspace& work);

void list_rows(const ActionSets& sets, Result& result);

/// Sorts the opponent's columns, judged in one row, into `work.columns`. Only `joint` asks.
void classify_columns(const Game& game, Index row, Workspace& work);

inline bool meets_limits(const Game& game, Index row, Index column) {
  if (game.limit_risk) return RiskTest({{&game, 1}}).meets_limits(row);
  bool met = true;
  for (const Objective& objective : game.ego)
    met &= objective.costs(row, column) <= objective.limit;
  return met;
}

}  // namespace vecgame::detail
