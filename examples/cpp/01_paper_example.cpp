// The game in Section 4 of Toaz and Bopardikar (arXiv 2507.05171). A weighted sum plays the least
// safe row; the adjusted game plays the compromise.
#include <iostream>
#include <vecgame/game/solver.hpp>

int main() {
  // Costs are indexed [ego action][opponent action], for both players.
  const vecgame::Matrix progress{{0, 1, 2}, {-1, 0, 1}, {-2, -1, 0}};
  const vecgame::Matrix safety{{0, 1, 2}, {1, 2, 3}, {2, 3, 4}};
  const vecgame::Matrix their_progress = -progress;

  const vecgame::Objective ego[] = {{.costs = progress, .weight = 2}, {.costs = safety}};
  const vecgame::Objective opponent[] = {{.costs = their_progress, .weight = 2}, {.costs = safety}};
  const vecgame::Game game{ego, opponent};

  for (const vecgame::Method method : {vecgame::Method::kScalar, vecgame::Method::kCertified}) {
    const vecgame::Result result = vecgame::solve(game, {.method = method});
    std::cout << name_of(method) << ": row " << result.row << ", column " << result.column
              << ", progress " << result.outcome[0] << ", safety " << result.outcome[1] << '\n';
    if (result.adjusted) {
      std::cout << "adjustment of norm " << result.adjustment_norm << ":\n"
                << result.adjustment << '\n';
    }
  }

  // A control loop keeps one Solver and asks only for the choice.
  vecgame::Solver solver;
  std::cout << "control loop: row " << solver.choose(game).row << '\n';
}
