#include <gmock/gmock.h>

#include <limits>

#include "game/same_result.hpp"
#include "game/sample_games.hpp"
#include "support/allocation_guard.hpp"

namespace vecgame::test {
namespace {

using detail::GameView;
using detail::NamedGame;
using testing::ElementsAre;

/// The opponent has one action, so ego's objectives are plain lists.
NamedGame one_column(const Matrix& objectives) {
  NamedGame game{{}, {{}, {{"", Matrix::Zero(objectives.cols(), 1)}}}};
  for (Index k = 0; k < objectives.rows(); ++k) {
    game.ego.objectives.push_back({"", objectives.row(k).transpose()});
  }
  return game;
}

TEST(Solver, AllocatesNothingAfterItsFirstCall) {
  for (const Method method : kAllMethods) {
    Solver solver({method});
    // The first game falls back under `paper`, so it cannot warm up what an adjustment needs.
    NamedGame first = random_game({.rows = 40, .columns = 40, .ego_objectives = 4});
    first.ego.objectives[3].costs.setZero();
    solver.choose(GameView(first));
    for_random_games(60, method == Method::kJoint ? 12 : 40,
                     [&](const NamedGame& game, const Recipe&) {
                       const GameView view(game);
                       const AllocationGuard guard;
                       solver.choose(view);
                       EXPECT_EQ(guard.allocations(), 0U);
                     });
  }
}

TEST(Solver, FormsNoMatrix) {
  const NamedGame game = random_game({.rows = 600,
                                      .columns = 600,
                                      .ego_objectives = 1,
                                      .opponent_objectives = 1,
                                      .inviting = true});
  const GameView view(game);
  for (const Method method : kAllMethods) {
    const AllocationGuard guard;
    EXPECT_EQ(Solver({method}).choose(view).adjusted, method != Method::kScalar);
    EXPECT_LT(guard.bytes(), 600 * 600 * sizeof(double) / 10) << name_of(method);
  }
}

TEST(Solver, WorksAfterItIsMoved) {
  const NamedGame game = paper_example();
  Solver first({Method::kScalar});
  first.choose(GameView(game));
  Solver second;
  second = std::move(first);
  EXPECT_EQ(second.choose(GameView(game)).row, 2);
}

TEST(Solve, TellsSubnormalCostsApart) {
  constexpr double kTiny = std::numeric_limits<double>::denorm_min();
  const Result result =
      solved(one_column(Matrix{{0, 1, 1, 3}, {3 * kTiny, 2 * kTiny, kTiny, 0}}), Method::kPaper);
  EXPECT_THAT(result.pareto, ElementsAre(0, 2, 3));
  EXPECT_THAT(result.moderate, ElementsAre(2));
  EXPECT_EQ(result.row, 2);
}

TEST(Solve, CertifiesAGameOfSubnormalCostsAlone) {
  NamedGame game = paper_example();
  for (auto* player : {&game.ego, &game.opponent}) {
    for (auto& objective : player->objectives) objective.costs *= 1e-320;
  }
  const Result result = solved(game, Method::kCertified);
  EXPECT_EQ(result.row, 1);
  EXPECT_TRUE(result.certificate.unique_nash);
}

TEST(Solve, ReadsExcessesInTheObjectivesOrder) {
  NamedGame game = one_column(Matrix{{2, 3, 2, 2}, {9, 0, 8, 8}});
  game.ego.objectives[0].limit = game.ego.objectives[1].limit = 1;
  const Result result = solved(game, Method::kCertified);
  EXPECT_THAT(result.admissible, ElementsAre(2, 3));
  EXPECT_EQ(result.row, 2);
  EXPECT_FALSE(result.limits_met);
}

TEST(Solve, KeepsASmallNormUnderLargeRowAndColumnEffects) {
  // A is already a potential for this opponent, with its only minimum in the first cell.
  NamedGame game =
      random_game({.rows = 50, .columns = 50, .ego_objectives = 1, .opponent_objectives = 1});
  Matrix& ego = game.ego.objectives[0].costs;
  ego(0, 0) = -1;
  game.opponent.objectives[0] = {"", ego};
  for (Index i = 0; i < 50; ++i) {
    game.opponent.objectives[0].costs.row(i).array() += i == 0 ? 2e3 : 1e3 / static_cast<double>(i);
    ego.col(i).array() += 7e2 * static_cast<double>(i);
  }
  const Result result = solved(game, Method::kPaper);
  ASSERT_TRUE(result.adjusted);
  EXPECT_LT(result.adjustment_norm, 1e-9);
}

TEST(Solve, UsesAGivenEpsilonAsItIs) {
  const NamedGame game = paper_example();
  for (const double epsilon : {1e-6, 0.5, 1e200}) {
    const Result result = solve(GameView(game), {Method::kCertified, epsilon});
    EXPECT_EQ(result.epsilon, epsilon);
    EXPECT_NEAR(result.potential(2, 2), epsilon, 1e-9 * epsilon);
    EXPECT_NEAR(result.adjustment_norm / result.adjustment.stableNorm(), 1, 1e-12);
  }
}

TEST(CostView, SeesAnyRowMajorMatrixButNoTemporary) {
  const Eigen::Matrix<double, 2, 3, Eigen::RowMajor> fixed{{1, 2, 3}, {4, 5, 6}};
  const CostView view = fixed;
  EXPECT_EQ(view.data(), fixed.data());
  EXPECT_EQ(view(1, 0), 4);
  static_assert(!std::is_constructible_v<CostView, Matrix>);
  static_assert(!std::is_constructible_v<CostView, decltype(-fixed)>);
}

TEST(Method, NamesGoBothWays) {
  for (const Method method : kAllMethods) EXPECT_EQ(method_named(name_of(method)), method);
  EXPECT_EQ(name_of(Method::kPaper), "paper");
  EXPECT_EQ(method_named("Paper"), std::nullopt);
}

}  // namespace
}  // namespace vecgame::test
