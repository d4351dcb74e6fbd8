#pragma once

#include <optional>

#include "vecgame/game/game.hpp"

namespace vecgame::detail {

/// The chance of each row, and of each column.
struct MixedPlay {
  Eigen::VectorXd rows, columns;
};

inline constexpr Index kMostMixedCells = 40'000;

/// One equilibrium of two players who both minimise: neither gains over 1e-10 of its costs' range
/// by deviating. Nothing if the game has over `kMostMixedCells`, or none is found in about a
/// second.
std::optional<MixedPlay> mixed_equilibrium(const Matrix& ego, const Matrix& opponent);

}  // namespace vecgame::detail
