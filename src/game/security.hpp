#pragma once

#include <limits>

#include "game/weighted_sum.hpp"
#include "game/workspace.hpp"

// A security action is the one whose worst case is least. Ties go to the lowest index.
namespace vecgame::detail {

/// The first value within `allowance` of the least.
inline Index first_least(const double* values, Index count, double allowance = 0) {
  double least = values[0];
  for (Index i = 1; i < count; ++i) least = std::min(least, values[i]);
  // Backwards and to the end, so that no branch depends on the values.
  Index first = 0;
  for (Index i = count - 1; i >= 0; --i) first = values[i] <= least + allowance ? i : first;
  return first;
}

/// Leaves each column's maximum in `work.maxima`.
inline Index security_column(WeightedSum& costs, Workspace& work) {
  costs.for_each_band([&](const Band& band) { kernels::column_maxima(band, work.maxima); });
  return first_least(work.maxima, costs.columns());
}

inline Index security_row(WeightedSum& costs, Workspace& work) {
  costs.for_each_band(
      [&](const Band& band) { kernels::row_maxima(band, nullptr, work.maxima + band.first_row); });
  return first_least(work.maxima, costs.rows());
}

/// The security action among the moderate ones, or among the Pareto ones if there are none.
template <class WorstCase>
Index safest_compromise(const ActionSets& sets, WorstCase worst_case_of) {
  Index safest = -1;
  double least = std::numeric_limits<double>::infinity();
  (sets.moderate.size() > 0 ? sets.moderate : sets.pareto).for_each([&](Index action) {
    const double worst_case = worst_case_of(action);
    safest = worst_case < least ? action : safest;
    least = std::min(least, worst_case);
  });
  return safest;
}

}  // namespace vecgame::detail
