#pragma once

#include "game/outlook.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// Any method. Given `reasons`, it also fills in the candidates, the matrices and the losses.
Choice decide(const Game& game, const SolverSettings& settings, Workspace& work,
              Result* reasons = nullptr);

/// `decide`, by the quickest way that the game allows.
inline void choose(const Game& game, const SolverSettings& settings, Workspace& work,
                   Choice& choice) {
  if (work.nine_chooser && !has_outlook(game) && !work.worst_of_whole_matrix &&
      suits_nine_chooser(game, settings)) {
    work.fit(game);  // The next game may need it, and must not allocate.
    if (work.nine_chooser(game, settings.method, choice)) return;
  }
  choice = decide(game, settings, work);
}

/// `decide`, with all its reasons and the certificate.
Result explain(const Game& game, const SolverSettings& settings, Workspace& work);

}  // namespace vecgame::detail
