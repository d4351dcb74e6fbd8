#include <gmock/gmock.h>

#include <cmath>

#include "game/sample_games.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

/// Every way in must refuse the game, in the same words.
void expect_refusal(const detail::NamedGame& game, const std::string& words) {
  const detail::GameView view(game);
  const auto refuses = testing::ThrowsMessage<InputError>(testing::HasSubstr(words));
  EXPECT_THAT([&] { validate(view); }, refuses);
  for (const Method method : kAllMethods) {
    EXPECT_THAT([&] { solve(view, {method}); }, refuses);
    EXPECT_THAT([&] { Solver({method}).choose(view); }, refuses);
  }
}

class Validate : public testing::Test {
 protected:
  detail::NamedGame game_ = paper_example();
  detail::NamedObjective& ego_ = game_.ego.objectives[1];
  detail::NamedObjective& opponent_ = game_.opponent.objectives[1];
};

TEST_F(Validate, RefusesAPlayerWithoutObjectives) {
  expect_refusal({{}, game_.opponent}, "ego.objectives: ego needs at least one");
  expect_refusal({game_.ego, {}}, "opponent.objectives: the opponent needs at least one");
}

TEST_F(Validate, RefusesAnEmptyMatrix) {
  game_.ego.objectives[0].costs.resize(3, 0);
  expect_refusal(game_, "ego.objectives[0].costs: the matrix is empty");
}

TEST_F(Validate, RefusesShapesThatDiffer) {
  opponent_.costs = Matrix::Zero(3, 2);
  expect_refusal(
      game_,
      "opponent.objectives[1].costs: the shape is 3 x 2, but ego's first objective is 3 x 3");
}

TEST_F(Validate, PointsOutATransposedOpponent) {
  detail::NamedGame game = random_game({.rows = 2, .columns = 5});
  game.opponent.objectives[0].costs.transposeInPlace();
  expect_refusal(game, "both players' rows are ego's actions");
}

TEST_F(Validate, FindsNaNInAnyCellWhateverItsWeight) {
  for (const Index side : {5, 9, 37}) {
    for (Index cell = side * side - 1; cell >= 0; cell -= side < 10 ? 1 : 171) {
      for (const bool ego : {true, false}) {
        detail::NamedGame game = random_game({.rows = side, .columns = side});
        detail::NamedObjective& objective = (ego ? game.ego : game.opponent).objectives[1];
        objective.weight = 0;
        objective.costs.data()[cell] = NAN;
        expect_refusal(game, std::string(ego ? "ego" : "opponent") + ".objectives[1].costs[" +
                                 std::to_string(cell / side) + "][" + std::to_string(cell % side) +
                                 "]: the cost is NaN");
      }
    }
  }
}

TEST_F(Validate, RefusesTheSameInTheOpponentsCosts) {
  const auto spoiled = [](auto spoil) {
    detail::NamedGame game = random_game({});
    spoil(game.opponent.objectives[1]);
    return game;
  };
  expect_refusal(spoiled([](auto& each) { each.costs(8, 8) = -1e308; }), "would overflow");
  expect_refusal(spoiled([](auto& each) { each.costs(3, 8) = -kNoLimit; }), "is infinite");
  expect_refusal(spoiled([](auto& each) { each.weight = -1; }), "is negative");
  expect_refusal(spoiled([](auto& each) { each.weight = 1e307; }), "would overflow");
  expect_refusal(spoiled([](auto& each) { each.limit = 1; }), "only ego's");
}

TEST_F(Validate, PointsFromInfinityToLimits) {
  ego_.costs(2, 0) = INFINITY;
  expect_refusal(game_, "ego.objectives[1].costs[2][0]: the cost is infinite");
  expect_refusal(game_, "\"limit\"");
}

TEST_F(Validate, RefusesCostsWhoseSumsWouldOverflow) {
  opponent_.costs(0, 1) = -1e308;
  expect_refusal(game_, "costs[0][1]: -1e+308 is so large that sums would overflow");
  opponent_.costs(0, 1) = 1e10;
  opponent_.weight = 1e299;
  expect_refusal(game_, "costs[0][1]: 1e+10 times the weight 1e+299 is so large");
}

TEST_F(Validate, LetsNoAcceptedCostOverflow) {
  for (auto* player : {&game_.ego, &game_.opponent}) {
    for (auto& objective : player->objectives) objective.costs *= 7e304;
  }
  for (const Method method : kAllMethods) {
    const Result result = solved(game_, method);
    EXPECT_TRUE(std::isfinite(result.adjustment_norm));
    EXPECT_TRUE(result.adjustment.allFinite() && result.potential.allFinite());
  }
}

TEST_F(Validate, RefusesBadWeights) {
  ego_.weight = -0.5;
  expect_refusal(game_, "ego.objectives[1].weight: -0.5 is negative");
  ego_.weight = NAN;
  expect_refusal(game_, "ego.objectives[1].weight: NaN is not a finite number");
  ego_.weight = INFINITY;
  expect_refusal(game_, "ego.objectives[1].weight: inf is not a finite number");
}

TEST_F(Validate, RefusesBadLimits) {
  opponent_.limit = 1;
  expect_refusal(game_, "opponent.objectives[1].limit: only ego's objectives can have a limit");
  ego_.limit = NAN;
  expect_refusal(game_, "ego.objectives[1].limit: NaN is not a finite number");
}

TEST_F(Validate, RefusesBadEpsilons) {
  const auto refuses = testing::ThrowsMessage<InputError>(testing::StartsWith("epsilon: must be"));
  for (const double epsilon : {0.0, -1.0, 1e300, std::nan("")}) {
    EXPECT_THAT([&] { solve(detail::GameView(game_), {Method::kPaper, epsilon}); }, refuses);
    EXPECT_THAT([&] { Solver({Method::kPaper, epsilon}); }, refuses);
  }
}

TEST_F(Validate, LeavesASolverFitForTheNextGame) {
  detail::NamedGame bad = random_game({});
  for (auto& objective : bad.opponent.objectives) objective.costs.setConstant(NAN);
  Solver solver;
  EXPECT_THROW(solver.choose(detail::GameView(bad)), InputError);
  EXPECT_NEAR(solver.choose(detail::GameView(game_)).adjustment_norm, std::sqrt(1.5), 1e-7);
}

TEST_F(Validate, RefusesAJointGameThatWouldTakeHours) {
  const detail::NamedPlayer flat{{}, {{"", Matrix::Zero(500, 500)}}};
  const detail::NamedGame game{flat, flat};
  EXPECT_THAT([&] { solved(game, Method::kJoint); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("too many to adjust")));
}

}  // namespace
}  // namespace vecgame::test
