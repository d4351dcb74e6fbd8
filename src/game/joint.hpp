#pragma once

#include <optional>

#include "game/workspace.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// The cell, moderate for both players, that takes the least adjustment; none if there is no such
/// cell. Given `reasons`, it also fills in the candidates and the matrices.
std::optional<Choice> least_joint_adjustment(const Game& game, std::optional<double> epsilon,
                                             Workspace& work, Result* reasons);

}  // namespace vecgame::detail
