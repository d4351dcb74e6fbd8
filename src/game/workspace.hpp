#pragma once

#include <vector>

#include "game/action_set.hpp"
#include "game/kernels.hpp"
#include "vecgame/game/game.hpp"

namespace vecgame::detail {

/// A feasible moderate row.
struct Target {
  Index row = -1;
  double cost = 0;  ///< C2(row, column).
  double norm = 0;
};

struct Ranked {
  double key = 0;
  Index action = 0;
};

/// All the memory that a decision needs: linear in rows + columns, and kept between decisions.
class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  /// Allocates only for a game with more actions or objectives than any before it.
  void fit(const Game& game) {
    const Index actions = std::max(game.rows(), game.columns());
    const auto objectives = static_cast<Index>(std::max(game.ego.size(), game.opponent.size()));
    if (actions > actions_ || objectives > objectives_) grow(actions, objectives);
  }

  // A band each.
  double *ego_band{}, *opponent_band{}, *difference{};
  // A number for each action.
  double *maxima{}, *row_mean{}, *row_least{}, *origin{}, *column_effect{}, *column_squares{};
  double *row_shift{}, *column_shift{}, *row_lift{}, *column_lift{}, *column_weight{};
  // A batch for each action.
  double *bounds{}, *leads{}, *target_rows{};
  // A line of `stride` numbers for each objective.
  double* outcomes{};
  Index stride = 0;

  ActionSets rows, columns;
  std::vector<Target> targets;
  std::vector<Ranked> ranked;
  std::vector<Index> rank, replies;

  /// As the authors' code has it: a row is a worst if it holds the maximum of a whole matrix.
  bool worst_of_whole_matrix = false;

 private:
  void grow(Index actions, Index objectives);

  std::vector<double> numbers_;
  Index actions_ = 0;
  Index objectives_ = 0;
};

}  // namespace vecgame::detail
