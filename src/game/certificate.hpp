#pragma once

#include "vecgame/game/field.hpp"

namespace vecgame::detail {

/// Checks a result against the definitions. It reads only the method, the cell played, the
/// adjustments and what the next two functions give, and shares no code with the solver, so that
/// one mistake cannot hide in both.
Certificate certify(const Game& game, const Result& result);

/// For `Result::replies` and `Result::at_risk`.
std::vector<Index> best_replies(const Game& game);
Matrix costs_at_risk(const FieldGame& game);

/// A row's cost in the column in which it was judged.
inline double judged_cost(const Result& result, CostView costs, Index row) {
  return costs(row, result.column_for(row));
}

/// The cost that was held to the limit of an objective.
inline double limited_cost(const Result& result, std::size_t objective, CostView costs, Index row) {
  return result.at_risk.size() > 0 ? result.at_risk(row, static_cast<Index>(objective))
                                   : judged_cost(result, costs, row);
}

/// How far apart two effective costs can be and still count as equal in the certificate.
double rounding_allowance(const Game& game, const Result& result);

}  // namespace vecgame::detail
