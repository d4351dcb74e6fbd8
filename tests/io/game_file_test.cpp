#include "io/game_file.hpp"

#include "reading.hpp"

namespace vecgame::detail {
namespace {

using test::BadFile;
using test::refusal_of;
using testing::ElementsAre;
using testing::HasSubstr;

NamedGame whole_game(const std::string& text, const char* name = "g.json") {
  return read_game(InputFile::in_memory(name, text)).duels[0];
}

std::string with_objective(const std::string& members) {
  return R"({"ego": {"objectives": [{)" + members +
         R"(}]}, "opponent": {"objectives": [{"costs": [[0, 1], [2, 3]]}]}})";
}

TEST(JsonGame, ReadsEveryKeyInAnyOrder) {
  const NamedGame game = whole_game(R"({"version": 1, // A remark.
    "opponent": {"objectives": [{"costs": [[0, 1e2, -0.5]], "limit": null}], "actions": ["a", 2.5, "é\n"]},
    "ego": {"objectives": [{"costs": [[-1, /* here too */ 2, 18446744073709551617]], "limit": 3, "weight": 0.5, "name": "a−b"}]}})");
  const NamedObjective& first = game.ego.objectives.at(0);
  EXPECT_EQ(first.costs, (Matrix{{-1, 2, 0x1p64}}));
  EXPECT_EQ(first.name, "a−b");
  EXPECT_EQ(first.weight, 0.5);
  EXPECT_EQ(first.limit, 3);
  EXPECT_EQ(game.opponent.objectives.at(0).costs, (Matrix{{0, 100, -0.5}}));
  EXPECT_THAT(game.opponent.actions, ElementsAre("a", "2.5", "é\n"));
}

TEST(JsonGame, NamesThePlaceAndCauseOfAFaultInAnObjective) {
  for (const BadFile& bad :
       {BadFile{R"("costs": [[1, 2], [3]])", "ego.objectives[0].costs[1]: the matrix is ragged"},
        {R"("costs": [])", "costs: the list is empty"},
        {R"("costs": [[]])", "costs[0]: the list is empty"},
        {R"("costs": [1, 2])", "expected a row of numbers"},
        {R"("costs": [[[[1]]]])", "costs[0][0][0]: expected a number, not a list"},
        {"\"costs\": [[1, 2],\n [3, NaN]]", "line 2, column 6: ego.objectives[0].costs[1][1]: NaN"},
        {R"("costs": [[1, -Infinity]])", "limit"},
        {R"("costs": [[1e999, 2]])", "limit"},
        {R"("limit": Infinity)", "write null"},
        {R"("costs": [[1, null]])", "null"},
        {R"("costs": [[true, 1]])", "true"},
        {R"("costs": [["1", 1]])", "the text \"1\""},
        {R"("costs": [[1, 2,], [3, 4]])", "no comma before"},
        {R"("costs": [[01, 2], [3, 4]])", "g.json: line 1"},
        {R"("costs": [[−1, 2], [3, 4]])", "not valid JSON at \"−1"},
        {R"(“costs”: [[1, 2], [3, 4]])", "not valid JSON at \"“costs"},
        {R"("costs": [[1., 2], [3, 4]])", "not valid JSON"},
        {R"("costs": [[1.e2, 2], [3, 4]])", "not valid JSON"},
        {R"("costs": [[1, 2]])", "the shape is 2 x 2"},
        {R"("costs": [[1e308, 2], [3, 4]])", "overflow"},
        {R"("weight": -1, "costs": [[1, 2], [3, 4]])",
         "g.json: ego.objectives[0].weight: -1 is negative"},
        {R"("wieght": 1)", "did you mean \"weight\""},
        {R"("weight": 1, "weight": 2)", "weight: the key is given twice"},
        {R"("name": "a")", "\"costs\" is missing"},
        {R"('name': 1)", "double quotes"}}) {
    EXPECT_THAT(refusal_of([&] { whole_game(with_objective(bad.text)); }), HasSubstr(bad.cause))
        << bad.text;
  }
}

TEST(JsonGame, RefusesWhatIsNoWholeGame) {
  const std::string good = with_objective(R"("costs": [[1, 2], [3, 4]])");
  std::string crowd = R"({"ego": {"objectives": [)";
  for (int k = 0; k <= kMaxFileObjectives; ++k) crowd += R"({"costs": [[1]]},)";
  for (const BadFile& bad :
       {BadFile{"", "empty"},
        {good.substr(0, 45), "cut short"},
        {good + good, "not valid JSON"},
        {std::string(100'000, '['), "expected an object"},
        {crowd, "the limit is 100"},
        {R"({"version": 2})", "reads version 1"},
        {R"({"ego": {"actions": ["a"], )" + good.substr(9), "ego.actions: there are 1 labels"}}) {
    EXPECT_THAT(refusal_of([&] { whole_game(bad.text); }), HasSubstr(bad.cause));
  }
  EXPECT_THAT(refusal_of([] { whole_game("1,2\n3,4", "a.csv"); }), HasSubstr("--costs"));
}

TEST(NfgFile, ReadsPayoffsAsCostsWithTheFirstPlayerChangingFastest) {
  const NamedGame game =
      whole_game(R"(NFG 1 R "a \"b\"" { "1" "2" } { 2 3 } 1/4 -2 +3 4e1 5 6 7 8 9 10 -1/3 0)");
  EXPECT_EQ(game.ego.objectives.at(0).costs, (Matrix{{-0.25, -5, -9}, {-3, -7, 1.0 / 3}}));
  EXPECT_EQ(game.opponent.objectives.at(0).costs, (Matrix{{2, -6, -10}, {-40, -8, 0}}));
}

TEST(NfgFile, ReadsOutcomes) {
  const NamedGame game = whole_game(
      R"(NFG 1 D "" {"1" "2"} {{"up" "do\"wn"} {"l" "r"}} "why" {{"a" 1, 2} {"}" 3/2 4}} 2 0 1 2)");
  EXPECT_EQ(game.ego.objectives.at(0).costs, (Matrix{{-1.5, -1}, {0, -1.5}}));
  EXPECT_EQ(game.opponent.objectives.at(0).costs, (Matrix{{-4, -2}, {0, -4}}));
  EXPECT_THAT(game.ego.actions, ElementsAre("up", "do\"wn"));
}

TEST(NfgFile, RefusesWithThePlaceAndCause) {
  const std::string two = "NFG 1 R \"\" { \"1\" \"2\" }\n";
  for (const BadFile& bad : {BadFile{R"(NFG 1 R "" { "1" "2" "3" } { 1 1 1 } 0 0 0)", "3 players"},
                             {two + "{ 1 2 } 1 2 3", "line 2, column 14: expected a payoff"},
                             {two + "{ 1 1 } 1 2 3", "expected the end of the file"},
                             {two + "{ 1 1 } 1/0 2", "divides by zero"},
                             {two + "{ 1 1 } nan 2", "finite"},
                             {two + "{ 1 1 } −1 2", "−1"},
                             {two + "{ 0 1 }", "number of strategies"},
                             {two + "{ 1 1 } { { \"\" 1 2 } } 2", "outcome's number"},
                             {two + "{ 99999 99999 } 1 2", "too large"},
                             {two + "{ 4294967296 4294967296 }", "limit"},
                             {two + "{ 5000 5000 } 1 2", "ends too soon"},
                             {"NFG 1 R \"title", "never closed"},
                             {"EFG 2 R", "game tree"}}) {
    EXPECT_THAT(refusal_of([&] { whole_game(bad.text, "g.nfg"); }), HasSubstr(bad.cause))
        << bad.text;
  }
}

}  // namespace
}  // namespace vecgame::detail
