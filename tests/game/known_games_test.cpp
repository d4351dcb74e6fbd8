#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "game/named_game.hpp"
#include "support/paths.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::test {
namespace {

detail::NamedPlayer player_from(const nlohmann::json& player) {
  detail::NamedPlayer read;
  for (const nlohmann::json& objective : player["objectives"]) {
    const nlohmann::json& rows = objective["costs"];
    Matrix costs(rows.size(), rows[0].size());
    for (Index i = 0; i < costs.rows(); ++i) {
      for (Index j = 0; j < costs.cols(); ++j) costs(i, j) = rows[i][j];
    }
    read.objectives.push_back(
        {"", costs, objective.value("weight", 1.0), objective.value("limit", kNoLimit)});
  }
  return read;
}

void expect_answer(const Choice& choice, const nlohmann::json& answer) {
  EXPECT_EQ(choice.row, answer["row"].get<Index>());
  EXPECT_EQ(choice.column, answer["column"].get<Index>());
  EXPECT_EQ(choice.adjusted, answer["adjusted"].get<bool>());
  EXPECT_EQ(choice.target_row, answer.value("target_row", -1));
  const double norm = answer.value("adjustment_norm", 0.0);
  EXPECT_NEAR(choice.adjustment_norm, norm, norm == 0 ? 1e-15 : 1e-9 * norm);
}

TEST(KnownGames, GiveTheirRecordedAnswers) {
  const auto cases = nlohmann::json::parse(std::ifstream(source_dir() / "tests/data/games.json"));
  ASSERT_GE(cases.size(), 14U);
  for (const nlohmann::json& known : cases) {
    const detail::NamedGame game{player_from(known["game"]["ego"]),
                                 player_from(known["game"]["opponent"])};
    const detail::GameView view(game);
    for (const auto& answer : known["expect"].items()) {
      SCOPED_TRACE(known["name"].get<std::string>() + ", " + answer.key());
      SolverSettings settings{method_named(answer.key()).value()};
      if (known.contains("epsilon")) settings.epsilon = known["epsilon"].get<double>();
      const Result result = solve(view, settings);
      expect_answer(result, answer.value());
      expect_answer(Solver(settings).choose(view), answer.value());
      EXPECT_EQ(result.moderate, answer.value()["moderate"].get<std::vector<Index>>());
    }
  }
}

}  // namespace
}  // namespace vecgame::test
