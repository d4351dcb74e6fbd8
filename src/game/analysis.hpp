#pragma once

#include <span>
#include <vector>

#include "game/mixed.hpp"

namespace vecgame::detail {

struct GameCell {
  Index row = 0;
  Index column = 0;
  bool operator==(const GameCell&) const = default;
};

/// The chances whose worst expected cost is least, and that cost.
struct MixedSecurity {
  Eigen::VectorXd strategy;
  double value = 0;
};

/// The weighted game as it stands, with no adjustment and no limits.
struct Analysis {
  std::vector<GameCell> pure_nash;  ///< Sorted. Costs are compared exactly, and ties count.
  GameCell security;                ///< Each player's security action; the lowest of equals.
  Matrix potential;                 ///< An exact potential whose least entry is 0, or empty.
  /// Of the vector game, sorted: neither player has an action that dominates its own there.
  std::vector<GameCell> pareto_nash;
  /// These are missing from a game that is too large for them.
  std::optional<MixedPlay> mixed_nash;
  std::optional<std::array<MixedSecurity, 2>> mixed_security;
};

/// A player's weighted sum, C1 or C2.
Matrix weighted_costs(std::span<const Objective> player);

/// `ego` and `opponent` are the game's weighted costs. Both players minimise.
Analysis analyze(const Game& game, const Matrix& ego, const Matrix& opponent);

}  // namespace vecgame::detail
