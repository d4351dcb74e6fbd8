#pragma once

// The method's small numbers, each a share of the costs' scale. docs/method.md explains them.
namespace vecgame::detail {

inline constexpr double kDefaultEpsilon = 1e-9;

/// Norms this close are tied, and so are the opponent's replies.
inline constexpr double kTie = 1e-12;

/// Worst cases of A + E this close differ only by rounding, which must not pick between them.
inline constexpr double kRounding = 1e-13;

/// Weights and costs below this, and scales above its inverse, are safe to multiply in pairs.
inline constexpr double kOrdinarySize = 1e100;

}  // namespace vecgame::detail
