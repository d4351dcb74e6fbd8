#include "game/joint.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "game/classify.hpp"
#include "game/joint_adjustment.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

// Each candidate takes dozens of passes over the game. This much work is about a minute's.
constexpr Index kMostJointWork = 1'000'000'000;

/// The cells that are moderate for both players. Those of a small game are worked out only once.
class JointCandidates {
 public:
  JointCandidates(const Game& game, Workspace& work)
      : game_(game), work_(work), small_(std::max(game.rows(), game.columns()) <= kSmall) {
    if (!small_) return;
    std::uint64_t wanted = 0;
    for (Index row = 0; row < game.rows(); ++row) {
      classify_columns(game, row, work);
      wanted |= columns_of_[row] = work.columns.moderate.first_word();
    }
    for (; wanted != 0; wanted &= wanted - 1) {
      const int column = std::countr_zero(wanted);
      classify_rows(game, {column}, Method::kJoint, work);
      const std::uint64_t others = ~work.rows.moderate.first_word();
      for (Index row = 0; row < game.rows(); ++row)
        columns_of_[row] &= ~(((others >> row) & 1) << column);
    }
  }

  /// From the last cell to the first.
  template <class Visit>
  void for_each(Visit visit) const {
    for (Index row = game_.rows() - 1; row >= 0; --row) {
      if (!small_) classify_columns(game_, row, work_);
      for (Index column = game_.columns() - 1; column >= 0; --column) {
        if (small_ ? ((columns_of_[row] >> column) & 1) != 0 : moderate_for_both(row, column))
          visit(row, column);
      }
    }
  }

 private:
  static constexpr Index kSmall = 64;

  bool moderate_for_both(Index row, Index column) const {
    if (!work_.columns.moderate.contains(column)) return false;
    classify_rows(game_, {column}, Method::kJoint, work_);
    return work_.rows.moderate.contains(row);
  }

  const Game& game_;
  Workspace& work_;
  bool small_;
  std::array<std::uint64_t, kSmall> columns_of_{};
};

/// Repeated actions are common, and their cells need the same adjustment.
bool interchangeable(const Game& game, const Choice& a, const Choice& b) {
  const auto alike = [&](CostView view) {
    const auto costs = view.matrix();
    return costs.row(a.row) == costs.row(b.row) && costs.col(a.column) == costs.col(b.column);
  };
  return alike(game.ego.front().costs) && alike(game.opponent.front().costs);
}

struct JointCensus {
  Index candidates = 0;
  bool any_meets_limits = false;
};

JointCensus count_joint_candidates(const Game& game, const JointCandidates& cells) {
  const Index most = std::max<Index>(kMostJointWork / (game.rows() * game.columns()), 1);
  JointCensus census;
  cells.for_each([&](Index row, Index column) {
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
  const JointCandidates cells(game, work);
  const JointCensus census = count_joint_candidates(game, cells);
  if (census.candidates == 0) return std::nullopt;

  JointAdjuster adjuster(game, epsilon, work);
  const Survey& shared = adjuster.shared();
  Choice choice;
  const auto open = [&](Index row, Index column) {
    return !census.any_meets_limits || meets_limits(game, row, column);
  };
  // The likeliest winner goes first, so that most others can be dropped at a glance.
  Choice likeliest;
  double least = kNoLimit;
  cells.for_each([&](Index row, Index column) {
    const double bound = adjuster.least_norm(row, column);
    if (open(row, column) && bound < least) least = bound, likeliest = {row, column};
  });
  least = likeliest.adjustment_norm = adjuster.norm(likeliest.row, likeliest.column, kNoLimit);
  // Going backwards, the last cell to tie with the least so far is the first to tie with the least.
  cells.for_each([&](Index row, Index column) {
    if (!open(row, column)) return;
    const double cutoff = reasons ? kNoLimit : shared.tied_with(shared.tied_with(least));
    const bool known = interchangeable(game, {row, column}, likeliest);
    const double norm = known ? likeliest.adjustment_norm : adjuster.norm(row, column, cutoff);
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
