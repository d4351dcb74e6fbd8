#include "game/joint.hpp"

#include <algorithm>
#include <string>

#include "game/classify.hpp"
#include "game/joint_adjustment.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

// Each candidate takes dozens of passes over the game. This much work is about a minute's.
constexpr Index kMostJointWork = 1'000'000'000;

/// From the last cell to the first.
template <class Visit>
void for_each_joint_candidate(const Game& game, Workspace& work, Visit visit) {
  for (Index row = game.rows() - 1; row >= 0; --row) {
    classify_columns(game, row, work);
    for (Index column = game.columns() - 1; column >= 0; --column) {
      if (!work.columns.moderate.contains(column)) continue;
      classify_rows(game, column, Method::kJoint, work);
      if (work.rows.moderate.contains(row)) visit(row, column);
    }
  }
}

struct JointCensus {
  Index candidates = 0;
  bool any_meets_limits = false;
};

JointCensus count_joint_candidates(const Game& game, Workspace& work) {
  const Index most = std::max<Index>(kMostJointWork / (game.rows() * game.columns()), 1);
  JointCensus census;
  for_each_joint_candidate(game, work, [&](Index row, Index column) {
    census.any_meets_limits |= meets_limits(game, row, column);
    if (++census.candidates <= most) return;
    throw InputError("method joint: more than " + std::to_string(most) +
                     " cells are moderate for both players, which is too many to adjust in a " +
                     std::to_string(game.rows()) + " x " + std::to_string(game.columns()) +
                     " game; use fewer actions, or the certified method");
  });
  return census;
}

}  // namespace

std::optional<Choice> least_joint_adjustment(const Game& game, std::optional<double> epsilon,
                                             Workspace& work, Result* reasons) {
  const JointCensus census = count_joint_candidates(game, work);
  if (census.candidates == 0) return std::nullopt;

  JointAdjuster adjuster(game, epsilon, work);
  const Survey& shared = adjuster.shared();
  Choice choice;
  double least = kNoLimit;
  // Going backwards, the last cell to tie with the least so far is the first to tie with the least.
  for_each_joint_candidate(game, work, [&](Index row, Index column) {
    if (census.any_meets_limits && !meets_limits(game, row, column)) return;
    const double cutoff = reasons ? kNoLimit : shared.tied_with(shared.tied_with(least));
    const double norm = adjuster.norm(row, column, cutoff);
    least = std::min(least, norm);
    if (norm <= shared.tied_with(least))
      choice = {row, column, true, census.any_meets_limits, row, norm};
    if (reasons) reasons->candidates.push_back({row, column, true, norm});
  });

  if (reasons) {
    std::reverse(reasons->candidates.begin(), reasons->candidates.end());
    static_cast<Choice&>(*reasons) = choice;
    adjuster.form_matrices(*reasons);
  }
  return choice;
}

}  // namespace vecgame::detail
