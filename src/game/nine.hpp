#pragma once

#include "game/tolerances.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// Makes the same choice as `decide` in a game that `suits_nine_chooser`, in less time. Returns
/// false if the costs are not finite or of an ordinary size.
using NineChooser = bool (*)(const Game& game, Method method, Choice& choice);

/// Null on a processor without vector instructions.
NineChooser tuned_nine_chooser();

inline bool suits_nine_chooser(const Game& game, const SolverSettings& settings) {
  const auto suits = [](std::span<const Objective> objectives) {
    for (const Objective& each : objectives) {
      if (each.costs.rows() != 9 || each.costs.columns() != 9 || each.costs.data() == nullptr ||
          !(each.weight >= 0 && each.weight < kOrdinarySize && each.limit == kNoLimit)) {
        return false;
      }
    }
    return !objectives.empty();
  };
  return settings.method < Method::kJoint && !settings.epsilon &&
         (game.ego.size() == 2 || game.ego.size() == 3) && suits(game.ego) && suits(game.opponent);
}

}  // namespace vecgame::detail
