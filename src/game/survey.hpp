#pragma once

#include <algorithm>
#include <optional>

#include "game/tolerances.hpp"
#include "game/weighted_sum.hpp"
#include "game/workspace.hpp"

namespace vecgame::detail {

/// What all targets share, from one pass over D = C2 - A. The workspace holds the rest: the means
/// of D's rows, the least of C2's rows, and the means of D's columns once the rows are centred.
struct Survey {
  double scale = 1;  ///< The largest absolute entry of A and C2, or 1 if all are 0.
  double epsilon = 0;
  /// A power of two by which costs are multiplied before they are squared, so that the squares
  /// neither overflow nor vanish. It is 1 for costs of any ordinary size.
  double unit = 1;
  double residual = 0;  ///< |unit * R|^2, where R is D less its row and column means.

  /// Norms up to this one are tied with the least.
  double tied_with(double least) const { return least + kTie * std::max(least, scale); }
};

/// All but the residual, for costs whose largest is of this size.
Survey scales_for(double largest, std::optional<double> epsilon);

/// A belief weighs the rows' means and the residual. Its weights, whose mean is 1, are left in
/// `work.column_weight`.
Survey survey(CostView adjusted, WeightedSum& opponent, std::optional<double> epsilon,
              Workspace& work, std::span<const double> belief = {});

}  // namespace vecgame::detail
