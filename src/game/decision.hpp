#pragma once

#include "game/outlook.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// Any method. Given `reasons`, it also fills in the candidates, the matrices and the losses.
Choice decide(const Game& game, const SolverSettings& settings, Workspace& work,
              Result* reasons = nullptr);

/// `decide`, with all its reasons and the certificate.
Result explain(const Game& game, const SolverSettings& settings, Workspace& work);

}  // namespace vecgame::detail
