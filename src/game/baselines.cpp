#include "game/baselines.hpp"

#include <algorithm>

namespace vecgame::detail {

namespace {

/// The share of the sum that is added to the maximum, to part rows that tie in their worst.
constexpr double kAugmentation = 1e-3;

}  // namespace

Index baseline_row(Method method, std::span<const Objective> ego, Workspace& work) {
  const ActionSet& rows = work.rows.pareto;
  double *const sum = work.maxima, *const worst = work.row_mean;
  rows.for_each([&](Index row) { sum[row] = worst[row] = 0; });
  for (Index k = 0; k < (method == Method::kConstraint ? 1 : std::ssize(ego)); ++k) {
    const double* const costs = work.outcomes + k * work.stride;
    double best = 0, range = 1;
    if (method == Method::kChebyshev) {
      double highest = -(best = kNoLimit);
      rows.for_each([&](Index row) {
        best = std::min(best, costs[row]), highest = std::max(highest, costs[row]);
      });
      if (highest > best) range = highest - best;
    }
    const double weight = method == Method::kConstraint ? 1 : ego[k].weight;
    rows.for_each([&](Index row) {
      const double term = weight * ((costs[row] - best) / range);
      sum[row] += term;
      worst[row] = std::max(worst[row], term);
    });
  }
  const auto score = [&](Index row) {
    return method == Method::kChebyshev ? worst[row] + kAugmentation * sum[row] : sum[row];
  };
  Index chosen = -1;
  rows.for_each(
      [&](Index row) { chosen = chosen < 0 || score(row) < score(chosen) ? row : chosen; });
  return chosen;
}

}  // namespace vecgame::detail
