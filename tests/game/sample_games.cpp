#include "game/sample_games.hpp"

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>
#include <sstream>

#include "base/random.hpp"

namespace vecgame::test {
namespace {

double draw_cost(const Recipe& recipe, detail::Random& random) {
  return recipe.whole_numbers ? std::floor(random.uniform(0, 5)) : random.uniform(0, 4);
}

detail::NamedPlayer draw_player(const Recipe& recipe, int objectives, detail::Random& random) {
  detail::NamedPlayer player;
  for (int k = 0; k < objectives; ++k) {
    Matrix costs(recipe.rows, recipe.columns);
    for (Index cell = 0; cell < costs.size(); ++cell)
      costs.data()[cell] = draw_cost(recipe, random);
    player.objectives.push_back({"", costs, draw_cost(recipe, random)});
  }
  return player;
}

void make_inviting(detail::NamedGame& game, Index column) {
  auto& ego = game.ego.objectives;
  if (ego.size() > 1) ego[1].costs.col(column) = 4 - ego[0].costs.col(column).array();
  for (auto& objective : game.opponent.objectives) objective.costs.col(column).array() -= 4;
}

void copy_some_actions(detail::NamedGame& game, const Recipe& recipe, detail::Random& random) {
  for (int copies = 0; copies < 2; ++copies) {
    const auto pick = [&](Index count) { return static_cast<Index>(random.next() % count); };
    const Index rows[] = {pick(recipe.rows), pick(recipe.rows)};
    const Index columns[] = {pick(recipe.columns), pick(recipe.columns)};
    for (detail::NamedPlayer* player : {&game.ego, &game.opponent}) {
      for (detail::NamedObjective& objective : player->objectives) {
        objective.costs.row(rows[0]) = objective.costs.row(rows[1]);
        objective.costs.col(columns[0]) = objective.costs.col(columns[1]);
      }
    }
  }
}

Recipe draw_recipe(Index most_actions) {
  const auto between = [](int low, Index high) {
    return *rc::gen::resize(100, rc::gen::inRange(low, static_cast<int>(high) + 1));
  };
  const auto actions = [&] { return between(0, 7) == 0 ? 1 : between(1, most_actions); };
  return {actions(),          actions(),          between(1, 4),
          between(1, 3),      between(0, 1) == 1, between(0, 2) == 2,
          between(0, 2) == 2, between(0, 1) == 1, static_cast<std::uint64_t>(between(0, 1 << 30))};
}

}  // namespace

detail::NamedGame random_game(const Recipe& recipe) {
  detail::Random random(recipe.seed);
  detail::NamedGame game{draw_player(recipe, recipe.ego_objectives, random),
                         draw_player(recipe, recipe.opponent_objectives, random)};
  if (recipe.inviting) make_inviting(game, static_cast<Index>(random.next() % recipe.columns));
  if (recipe.duplicates) copy_some_actions(game, recipe, random);
  for (detail::NamedObjective& objective : game.ego.objectives) {
    if (recipe.limits && random.uniform() < 0.7) objective.limit = draw_cost(recipe, random);
  }
  return game;
}

detail::NamedGame paper_example() {
  const Matrix progress{{0, 1, 2}, {-1, 0, 1}, {-2, -1, 0}};
  const Matrix safety{{0, 1, 2}, {1, 2, 3}, {2, 3, 4}};
  return {{{}, {{"progress", progress, 2}, {"safety", safety}}},
          {{}, {{"progress", -progress, 2}, {"safety", safety}}}};
}

void for_random_games(
    int count, Index most_actions,
    const std::function<void(const detail::NamedGame&, const Recipe&)>& property) {
  const auto holds = [&] {
    const Recipe recipe = draw_recipe(most_actions);
    testing::TestPartResultArray failures;
    {
      const testing::ScopedFakeTestPartResultReporter catcher(&failures);
      property(random_game(recipe), recipe);
    }
    if (failures.size() > 0) RC_FAIL(testing::PrintToString(failures.GetTestPartResult(0)));
  };
  // RC_PARAMS="seed=N" tries other games.
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  if (std::getenv("RC_PARAMS") == nullptr) parameters.seed = 1;
  parameters.maxSuccess = count;
  const auto result = rc::detail::checkTestable(holds, rc::detail::TestMetadata{}, parameters);
  if (result.is<rc::detail::SuccessResult>()) return;
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  FAIL() << message.str();
}

}  // namespace vecgame::test
