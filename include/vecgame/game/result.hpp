#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "vecgame/game/game.hpp"

namespace vecgame {

enum class Method {
  kScalar,     ///< The security row of the weighted sum.
  kPaper,      ///< Algorithm 1 of Toaz and Bopardikar, as printed.
  kCertified,  ///< The moderate row that the least adjustment makes strictly dominant.
  kJoint,      ///< Both players adjust.
  // Baselines. They adjust nothing, and pick among the rows that keep to the limits in the
  // expected column.
  kConstraint,  ///< The best first objective.
  kReply,       ///< The least weighted sum.
  kChebyshev,   ///< The least weighted worst objective, each scaled to its range.
};

std::string_view name_of(Method method);
std::optional<Method> method_named(std::string_view name);

/// What to play: all that a control loop needs.
struct Choice {
  Index row = -1;
  Index column = -1;
  bool adjusted = false;
  bool limits_met = false;
  Index target_row = -1;       ///< Only when adjusted.
  double adjustment_norm = 0;  ///< Only when adjusted.
};

/// A moderate row, or under `joint` a cell, with the size of the adjustment that it would take.
struct Candidate {
  Index row = -1;
  Index column = -1;
  bool feasible = false;
  double norm = 0;  ///< Only when feasible.
};

/// What one objective gives up against its own security row, and the most that this can be.
struct Loss {
  double loss = 0;
  double bound = 0;
};

/// Facts about the cell played, checked against the matrices by code apart from the solver.
struct Certificate {
  bool pareto_optimal = false;
  bool avoids_worst_case = false;
  bool security_policy = false;
  bool nash = false;
  bool unique_nash = false;
};

/// A choice with its reasons. Matrices and losses are empty where they do not apply.
struct Result : Choice {
  Method method = Method::kCertified;
  double epsilon = 0;           ///< The margin used. Only when adjusted.
  std::vector<double> outcome;  ///< Ego's original costs in the cell played.
  std::vector<Index> admissible, pareto, worst, moderate;  ///< Sorted rows, each in its column.
  std::vector<Candidate> candidates;
  Matrix adjustment, opponent_adjustment, potential;
  std::vector<Loss> losses;
  Certificate certificate;
  std::vector<Index> replies = {};  ///< Under `kBestReply`, the column of each row.
  /// With a `limit_risk`, for each row and each objective that has a limit: the least cost that is
  /// passed with no more than that probability.
  Matrix at_risk = {};

  /// The column in which a row was judged.
  Index column_for(Index judged) const { return replies.empty() ? column : replies[judged]; }
};

}  // namespace vecgame
