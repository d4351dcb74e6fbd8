#pragma once

#include <optional>

#include "game/survey.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// The least adjustment of both players' first objectives that makes a cell the potential's only
/// minimum. docs/method.md derives it. It lives in the workspace, and forms no matrix.
class JointAdjuster {
 public:
  JointAdjuster(const Game& game, std::optional<double> epsilon, Workspace& work);

  const Survey& shared() const { return survey_; }

  /// A bound from below, in constant time.
  double least_norm(Index row, Index column) const;

  /// Gives up, and returns infinity, once the norm is known to exceed `cutoff`.
  double norm(Index row, Index column, double cutoff);

  /// Fills in both adjustments and the potential, for the result's cell.
  void form_matrices(Result& result);

 private:
  /// The squared distances that a step finds, in the survey's unit.
  struct Progress {
    double excess;  ///< An upper bound on what the target adds to the squared norm.
    double doubt;   ///< How far above the true value that can be.
  };

  void aim_at(Index row, Index column);
  Progress step();
  void settle_level();
  double mean_below(double level) const;
  double height(Index row, Index column) const {
    return 0.5 * (ego_(row, column) + opponent_(row, column)) + work_.row_shift[row] +
           work_.column_shift[column];
  }
  double free_height(Index row, Index column) const {
    return 0.5 * (ego_(row, column) + opponent_(row, column)) + free_row_shift(row) +
           free_column_shift(column);
  }
  double free_row_shift(Index row) const { return -0.5 * work_.row_mean[row]; }
  double free_column_shift(Index column) const { return 0.5 * work_.column_effect[column]; }

  CostView ego_;
  CostView opponent_;
  Workspace& work_;
  Survey survey_;
  double lowest_ = kNoLimit;  ///< Of the free heights.
  Index row_ = 0;
  Index column_ = 0;
  double level_ = 0;  ///< The height to which the target is lowered.
};

}  // namespace vecgame::detail
