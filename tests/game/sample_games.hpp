#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>

#include "game/named_game.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::test {

inline constexpr Method kAllMethods[] = {Method::kScalar, Method::kPaper, Method::kCertified,
                                         Method::kJoint};

/// All that fixes a random game.
struct Recipe {
  Index rows = 9, columns = 9;
  int ego_objectives = 2, opponent_objectives = 2;
  bool whole_numbers = false;  ///< Costs of 0 to 4, so that ties are common.
  bool duplicates = false;     ///< Some actions are copies of others.
  bool limits = false;
  bool inviting = false;  ///< Ego's objectives conflict, and the opponent has a dominant column.
  std::uint64_t seed = 0;
};

detail::NamedGame random_game(const Recipe& recipe);

/// Section 4 of the paper.
detail::NamedGame paper_example();

inline Result solved(const detail::NamedGame& game, Method method) {
  return solve(detail::GameView(game), {method});
}

/// Checks a property, which uses GoogleTest's macros, on seeded games of up to `most_actions` a
/// side. RapidCheck shrinks a failure to a small recipe.
void for_random_games(int count, Index most_actions,
                      const std::function<void(const detail::NamedGame&, const Recipe&)>& property);

}  // namespace vecgame::test
