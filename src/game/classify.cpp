#include "game/classify.hpp"

#include <algorithm>

#include "game/methods.hpp"
#include "game/sweep.hpp"

namespace vecgame::detail {
namespace {

Outcomes gather_outcomes(std::span<const Objective> objectives, Index first_cell, Index step,
                         Index actions, Workspace& work) {
  double* line = work.outcomes;
  for (const Objective& objective : objectives) {
    const double* costs = objective.costs.data() + first_cell;
    for (Index i = 0; i < actions; ++i) line[i] = costs[i * step];
    line += work.stride;
  }
  return {work.outcomes, std::ssize(objectives), actions, work.stride};
}

/// Keeps the actions with the least excess over each limit in turn. When some actions meet every
/// limit, those are what is left.
void apply_limits(std::span<const Objective> objectives, const Outcomes& outcomes,
                  ActionSet& kept) {
  for (Index k = 0; k < outcomes.objectives; ++k) {
    const double limit = objectives[k].limit;
    if (limit == kNoLimit) continue;
    const double* costs = outcomes.costs + k * outcomes.stride;
    const auto excess = [&](Index action) { return std::max(0.0, costs[action] - limit); };
    double least = kNoLimit;
    kept.for_each([&](Index action) { least = std::min(least, excess(action)); });
    kept.for_each([&](Index action) {
      if (excess(action) > least) kept.erase(action);
    });
  }
}

/// Whatever dominates an admissible action is admissible too, so dominance can ignore the limits.
void find_moderate(const Outcomes& outcomes, bool spare_flat, Workspace& work, ActionSets& sets) {
  std::uint64_t* const dominated = sets.dominated.overwrite(outcomes.actions);
  const bool sweeps = suits_sweep(outcomes);
  work.kernels.compare(outcomes, spare_flat, sweeps ? nullptr : dominated,
                       sets.worst.overwrite(outcomes.actions));
  if (sweeps) sweep_dominated(outcomes, work, dominated);
  sets.pareto.assign_difference(sets.admissible, sets.dominated);
  sets.moderate.assign_difference(sets.pareto, sets.worst);
}

}  // namespace

void classify_rows(const Game& game, Index column, Method method, Workspace& work) {
  gather_outcomes(game.ego, column, game.columns(), game.rows(), work);
  classify_outcomes(game.ego, game.rows(), method, work);
}

void classify_outcomes(std::span<const Objective> ego, Index rows, Method method, Workspace& work) {
  const Outcomes outcomes = {work.outcomes, std::ssize(ego), rows, work.stride};
  work.rows.admissible.fill(rows);
  if (!is_as_printed(method)) apply_limits(ego, outcomes, work.rows.admissible);
  find_moderate(outcomes, !is_as_printed(method), work, work.rows);
}

void list_rows(const ActionSets& sets, Result& result) {
  const auto list = [](const ActionSet& set, std::vector<Index>& members) {
    members.reserve(set.size());
    set.for_each([&](Index action) { members.push_back(action); });
  };
  list(sets.admissible, result.admissible);
  list(sets.pareto, result.pareto);
  list(sets.worst, result.worst);
  list(sets.moderate, result.moderate);
}

void classify_columns(const Game& game, Index row, Workspace& work) {
  const Index columns = game.columns();
  const Outcomes outcomes = gather_outcomes(game.opponent, row * columns, 1, columns, work);
  work.columns.admissible.fill(columns);
  find_moderate(outcomes, true, work, work.columns);
}

}  // namespace vecgame::detail
