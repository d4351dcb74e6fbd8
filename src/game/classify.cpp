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
  kernels::compare(outcomes, spare_flat, sweeps ? nullptr : dominated,
                   sets.worst.overwrite(outcomes.actions));
  if (sweeps) sweep_dominated(outcomes, work, dominated);
  sets.pareto.assign_difference(sets.admissible, sets.dominated);
  sets.moderate.assign_difference(sets.pareto, sets.worst);
}

/// A limit at a risk can rule out a row that dominates an admissible one, which it then must not.
void ignore_inadmissible(const Outcomes& outcomes, Workspace& work) {
  ActionSets& sets = work.rows;
  if (sets.admissible.size() == outcomes.actions) return;
  for (Index i = 0; i < outcomes.actions; ++i) {
    for (Index k = 0; k < outcomes.objectives && !sets.admissible.contains(i); ++k)
      work.outcomes[k * work.stride + i] = std::numeric_limits<double>::max();
  }
  std::swap(sets.worst, work.columns.worst);
  find_moderate(outcomes, true, work, sets);
  std::swap(sets.worst, work.columns.worst);
  sets.moderate.assign_difference(sets.pareto, sets.worst);
}

void mark_whole_matrix_worst(const Game& game, ActionSets& sets) {
  sets.worst.assign_difference(sets.worst, sets.worst);
  for (const Objective& objective : game.ego) {
    const auto costs = objective.costs.matrix();
    const double highest = costs.maxCoeff();
    for (Index i = 0; i < game.rows(); ++i) {
      if (costs.row(i).maxCoeff() == highest) sets.worst.insert(i);
    }
  }
  sets.moderate.assign_difference(sets.pareto, sets.worst);
}

}  // namespace

void classify_rows(const Game& game, Expected columns, Method method, Workspace& work) {
  if (!columns.replies) gather_outcomes(game.ego, columns[0], game.columns(), game.rows(), work);
  for (std::size_t k = 0; columns.replies && k < game.ego.size(); ++k) {
    for (Index i = 0; i < game.rows(); ++i)
      work.outcomes[k * work.stride + i] = game.ego[k].costs(i, columns[i]);
  }
  classify_outcomes({{&game, 1}}, method, work);
  if (work.worst_of_whole_matrix) mark_whole_matrix_worst(game, work.rows);
}

void classify_outcomes(const FieldGame& game, Method method, Workspace& work) {
  const Game& first = game.duels[0];
  const Outcomes outcomes = {work.outcomes, std::ssize(first.ego), first.rows(), work.stride};
  const bool limited = !is_as_printed(method);
  work.rows.admissible.fill(first.rows());
  if (limited && !first.limit_risk) apply_limits(first.ego, outcomes, work.rows.admissible);
  if (limited && first.limit_risk) RiskTest(game).apply_limits(work.rows.admissible);
  find_moderate(outcomes, limited, work, work.rows);
  if (limited && first.limit_risk) ignore_inadmissible(outcomes, work);
  if (first.keep_worst)
    work.rows.moderate.assign_difference(work.rows.admissible, work.rows.dominated);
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
