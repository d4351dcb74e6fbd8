#include <gtest/gtest.h>

#include "game/reference_solver.hpp"
#include "game/same_result.hpp"
#include "game/sample_games.hpp"

namespace vecgame::test {
namespace {

using detail::GameView;
using detail::NamedGame;

NamedGame in_other_units(NamedGame game, double factor) {
  for (detail::NamedPlayer* player : {&game.ego, &game.opponent}) {
    for (detail::NamedObjective& objective : player->objectives) {
      objective.costs *= factor;
      objective.limit *= factor;
    }
  }
  return game;
}

TEST(RandomGames, SolveAsTheMethodPageSays) {
  for_random_games(600, 10, [](const NamedGame& game, const Recipe&) {
    for (const Method method : {Method::kScalar, Method::kPaper, Method::kCertified}) {
      expect_same_result(solved(game, method), reference_solve(game, method), 1e-11);
    }
  });
}

TEST(RandomGames, OfSeveralBandsAndBatchesSolveAsTheMethodPageSays) {
  for_random_games(12, 90, [](const NamedGame& game, const Recipe&) {
    for (const Method method : {Method::kScalar, Method::kPaper, Method::kCertified}) {
      expect_same_result(solved(game, method), reference_solve(game, method), 1e-10);
    }
  });
}

TEST(RandomGames, OfManyRowsThatCompeteSolveAsTheMethodPageSays) {
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const NamedGame game = random_game({.rows = 300,
                                        .columns = 1 + static_cast<Index>(seed % 5),
                                        .ego_objectives = 1 + static_cast<int>(seed % 4),
                                        .whole_numbers = seed % 3 == 0,
                                        .duplicates = seed % 5 == 0,
                                        .inviting = true,
                                        .seed = seed});
    for (const Method method : {Method::kPaper, Method::kCertified}) {
      const Result result = solved(game, method);
      expect_same_result(result, reference_solve(game, method), 1e-10);
      expect_same_choice(Solver({method}).choose(GameView(game)), result);
    }
  }
}

TEST(RandomGames, SolveJointlyAsProjectedGradientDoes) {
  for_random_games(150, 6, [](const NamedGame& game, const Recipe&) {
    expect_same_result(solved(game, Method::kJoint), reference_solve(game, Method::kJoint), 1e-11);
  });
}

TEST(RandomGames, KeepEveryPromiseOfCertified) {
  int adjusted = 0;
  for_random_games(2000, 12, [&](const NamedGame& game, const Recipe&) {
    const Result result = solved(game, Method::kCertified);
    EXPECT_TRUE(result.certificate.pareto_optimal);
    EXPECT_EQ(result.certificate.avoids_worst_case, !result.moderate.empty());
    if (!result.adjusted) return;
    ++adjusted;
    EXPECT_EQ(result.row, result.target_row);
    EXPECT_TRUE(result.certificate.security_policy);
    EXPECT_TRUE(result.certificate.nash);
    const Eigen::ArrayXd replies = weighted_sum(game.opponent).row(result.row);
    EXPECT_EQ(result.certificate.unique_nash, (replies == replies.minCoeff()).count() == 1);
  });
  EXPECT_GT(adjusted, 800);
}

TEST(RandomGames, KeepEveryPromiseOfJoint) {
  int adjusted = 0;
  for_random_games(1000, 8, [&](const NamedGame& game, const Recipe&) {
    const Result result = solved(game, Method::kJoint);
    if (!result.adjusted) return;
    ++adjusted;
    EXPECT_TRUE(result.certificate.pareto_optimal);
    EXPECT_TRUE(result.certificate.avoids_worst_case);
    EXPECT_TRUE(result.certificate.nash);
  });
  EXPECT_GT(adjusted, 500);
}

TEST(RandomGames, LoseNoMoreThanTheBound) {
  for_random_games(1500, 8, [](const NamedGame& game, const Recipe&) {
    for (const Method method : {Method::kPaper, Method::kCertified}) {
      const Result result = solved(game, method);
      EXPECT_EQ(result.losses.size(), result.adjusted ? game.ego.objectives.size() : 0);
      for (const Loss& each : result.losses) EXPECT_LE(each.loss, each.bound + 1e-12);
    }
  });
}

TEST(RandomGames, GiveTheSameChoiceInOtherUnits) {
  for_random_games(500, 8, [](const NamedGame&, Recipe recipe) {
    if (recipe.seed % 4 == 0) recipe.rows = recipe.columns = 9;
    const NamedGame game = random_game(recipe);
    // Only factors that multiply exactly keep the ties in whole numbers' weighted sums.
    const auto factors = recipe.whole_numbers ? std::array{0x1p-1000, 0x1p-40, 3.0, 1e12, 0x1p980}
                                              : std::array{1e-300, 1e-12, 0.3, 1e170, 1e295};
    for (const Method method : kAllMethods) {
      const Choice wanted = solved(game, method);
      for (const double factor : factors) {
        const NamedGame scaled = in_other_units(game, factor);
        Choice got = Solver({method}).choose(GameView(scaled));
        // A game of zeros has the same margin in all units.
        got.adjustment_norm =
            wanted.adjustment_norm < 1e-7 ? wanted.adjustment_norm : got.adjustment_norm / factor;
        expect_same_choice(got, wanted, 1e-11);
      }
    }
  });
}

TEST(RandomGames, GiveAControlLoopTheSameChoiceAsAFullSolve) {
  for (const Method method : kAllMethods) {
    Solver solver({method});
    const bool joint = method == Method::kJoint;
    for_random_games(300, joint ? 12 : 70, [&](const NamedGame& game, const Recipe&) {
      expect_same_choice(solver.choose(GameView(game)), solved(game, method));
    });
  }
}

}  // namespace
}  // namespace vecgame::test
