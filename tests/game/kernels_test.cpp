#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <deque>

#include "game/decision.hpp"
#include "game/same_result.hpp"
#include "game/sample_games.hpp"

namespace vecgame::test {
namespace {

class Kernels : public testing::Test {
 protected:
  Kernels() {
    for (auto rest = hwy::SupportedTargets(); rest != 0; rest &= rest - 1) {
      hwy::SetSupportedTargetsForTest(rest);
      tuned_.emplace_back();
    }
    hwy::SetSupportedTargetsForTest(0);
  }

  void expect_plain_results(const detail::NamedGame& game, Method method) {
    const detail::GameView view(game);
    const Result wanted = detail::explain(view, {method}, plain_);
    for (detail::Workspace& work : tuned_) {
      expect_same_result(detail::explain(view, {method}, work), wanted);
      expect_same_choice(detail::decide(view, {method}, work), wanted);
    }
  }

 private:
  detail::Workspace plain_{detail::plain_kernels()};
  std::deque<detail::Workspace> tuned_;
};

TEST_F(Kernels, GiveThePlainBitsOnEveryInstructionSet) {
  for_random_games(300, 20, [&](const detail::NamedGame& game, const Recipe& recipe) {
    for (const Method method : kAllMethods) {
      if (method != Method::kJoint || recipe.rows < 8) expect_plain_results(game, method);
    }
  });
}

TEST_F(Kernels, GiveThePlainBitsUnderABelief) {
  for_random_games(100, 40, [&](detail::NamedGame game, const Recipe& recipe) {
    game.outlook = {kBestReply, {}, 0.25, recipe.seed % 2 == 0};
    const auto count = static_cast<double>(recipe.columns);
    for (Index j = 1; j <= recipe.columns; ++j)
      game.outlook.belief.push_back(2 * static_cast<double>(j) / (count * (count + 1)));
    for (const Method method : {Method::kPaper, Method::kCertified})
      expect_plain_results(game, method);
  });
}

TEST_F(Kernels, GiveThePlainBitsInNineByNineGames) {
  for_random_games(1500, 1, [&](const detail::NamedGame&, Recipe recipe) {
    recipe.rows = recipe.columns = 9;
    recipe.ego_objectives = 2 + recipe.ego_objectives % 2;
    recipe.limits = recipe.seed % 16 == 0;
    detail::NamedGame game = random_game(recipe);
    Matrix& second = game.ego.objectives[1].costs;
    if (recipe.seed % 5 == 0) second *= 1e-320;
    if (recipe.seed % 7 == 0) second.setZero();
    if (recipe.seed % 21 == 0) game.ego.objectives[0].costs.setZero();
    for (const Method method : {Method::kScalar, Method::kPaper, Method::kCertified}) {
      expect_plain_results(game, method);
    }
  });
}

TEST_F(Kernels, GiveThePlainBitsOnLongRowsAndColumns) {
  for (const Recipe shape : {Recipe{5, 1100}, Recipe{1100, 3}, Recipe{129, 67}, Recipe{64, 16}}) {
    const auto game = random_game({.rows = shape.rows, .columns = shape.columns, .inviting = true});
    expect_plain_results(game, Method::kPaper);
    expect_plain_results(game, Method::kCertified);
  }
}

}  // namespace
}  // namespace vecgame::test
