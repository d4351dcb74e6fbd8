#pragma once

#include <span>
#include <vector>

#include "vecgame/game/game.hpp"

namespace vecgame::detail {

struct GameCell {
  Index row = 0;
  Index column = 0;
  bool operator==(const GameCell&) const = default;
};

/// The weighted game as it stands, with no adjustment and no limits.
struct Analysis {
  std::vector<GameCell> pure_nash;  ///< Sorted. Costs are compared exactly, and ties count.
  GameCell security;                ///< Each player's security action; the lowest of equals.
  Matrix potential;                 ///< An exact potential whose least entry is 0, or empty.
};

/// A player's weighted sum, C1 or C2.
Matrix weighted_costs(std::span<const Objective> player);

/// Takes time in step with the number of cells. Both players minimise.
Analysis analyze(const Matrix& ego, const Matrix& opponent);

}  // namespace vecgame::detail
