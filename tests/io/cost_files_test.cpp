#include "io/game_file.hpp"
#include "reading.hpp"

namespace vecgame::detail {
namespace {

using test::BadFile;
using test::refusal_of;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

NamedGame game_of(const std::string& ego, const std::string& opponent,
                  const MatrixOptions& options = {}) {
  const auto files = [](const char* name, const std::string& text) {
    std::vector<CostFile> list;
    list.push_back({InputFile::in_memory(name, text), std::nullopt});
    return list;
  };
  Notes notes;
  return read_cost_files(files("a.csv", ego), files("c.csv", opponent), options, notes);
}

std::vector<double> flat_costs(const NamedPlayer& player) {
  const Matrix& costs = player.objectives[0].costs;
  return {costs.data(), costs.data() + costs.size()};
}

/// Given as both matrices, so that the other's shape is no help.
void expect_sample_costs(const std::string& text) {
  SCOPED_TRACE(text);
  std::vector<double> costs;
  EXPECT_EQ(refusal_of([&] { costs = flat_costs(game_of(text, text).ego); }), "accepted");
  EXPECT_THAT(costs, ElementsAre(1.5, -2, 3000, 4, 5.25, 6));
}

TEST(CostFiles, ReadsEveryWayOfSeparatingNumbers) {
  for (const char* text :
       {"1.5,-2,3000\n4,5.25,6",
        "1.5, -2 ,\t3000,\n\n4 , 5.25, 6 ,\n,,,\n",
        "1.5\t-2\t3000\t\n4\t5.25\t6\t\n",
        "   1.5000000e+00  -2.0000000e+00   3.0000000e+03\n   4.0e+00 \t 5.25 6\n",
        "1,5;-2;3000\n4;5,25;6\n",
        "1,5;\u22122;3.000\n4;5,25;6\n",
        "1.5;-2;3000\n4;5.25;6\n",
        "1,5 -2 3000\n4 5,25 6\n",
        "1,5\t-2\t3 000\n4\t5,25\t6\n",
        "\"1,5\",\"-2\",\"3000\"\n\"4\",\"5,25\",\"6\"\n",
        "1.5,-2,\"3,000\"\n4,5.25,6\n",
        "sep=;\n1,5;-2;3000\n4;5,25;6\n",
        "|1.5|-2|3000|\n|4|5.25|6|\n",
        "1.5 -2 3000;\n4 5.25 6;\n",
        "1.5,-2,3000;\n4,5.25,6;\n",
        "A = [1.5 -2 3000; 4 5.25 6];\n",
        "A = [\n1.5, -2, 3000;\n4, 5.25, 6\n]\n",
        "[[1.5, -2, 3000], [4, 5.25, 6]]",
        "[[ 1.5 -2.\n  3000. ]\n [4. 5.25 6.]]\n",
        "[\n [\n  1.5,\n  -2,\n  3000\n ],\n [\n  4,\n  5.25,\n  6\n ]\n]\n",
        "array([[1.5, -2., 3000.],\n       [4., 5.25, 6.]])\n",
        "1.5 -2 3000 # first\n# 7 8 9\n4 5.25 6\n",
        "```\n1.5,-2,3000 # first\n4,5.25,6\n```\n"}) {
    expect_sample_costs(text);
  }
}

TEST(CostFiles, PassesOverTitlesAndLabels) {
  for (const char* text : {"Costs of run 3\n\n1.5,-2,3000\n4,5.25,6\n",
                           "Costs,,\nVersion,2,\n,,\n1.5,-2,3000\n4,5.25,6\n",
                           "Game 1 of 2\n1.5 -2 3000\n4 5.25 6\n",
                           "Costs for 2024\n1.5 -2 3000\n4 5.25 6\n",
                           "2024 season costs by lane\n1.5 -2 3000\n4 5.25 6\n",
                           "\"Fast\" costs\n1.5,-2,3000\n4,5.25,6\n",
                           "A =\n\n  1.5 -2 3000\n  4 5.25 6\n",
                           "Title\n,,,\n,1.5,-2,3000\n,4,5.25,6\n",
                           ",0,1,2\n0,1.5,-2,3000\n1,4,5.25,6\n",
                           "\t0\t1\t2\n0\t1.5\t-2\t3000\n1\t4\t5.25\t6\n",
                           "0,1,2\n1.5,-2.0,3000.0\n4.0,5.25,6.0\n",
                           "0,1.5,-2.0,3000.0\n1,4.0,5.25,6.0\n",
                           "     0     1       2\n0  1.5 -2.00  3000.0\n1  4.0  5.25     6.0\n",
                           ",Unnamed: 0,1,2\n0,1.5,-2,3000\n1,4,5.25,6\n",
                           "Unnamed: 0,0,1,2\n0,1.5,-2,3000\n1,4,5.25,6\n",
                           "index,a,b,c\n7,1.5,-2,3000\n9,4,5.25,6\n",
                           ",10,20,30\n0,1.5,-2,3000\n1,4,5.25,6\n",
                           "\"a\" \"b\" \"c\"\n\"1\" 1.5 -2 3000\n\"2\" 4 5.25 6\n",
                           "Run,3\n,a,b,c\nx,1.5,-2,3000\ny,4,5.25,6\n",
                           "lane 1\t1.5\t-2\t3000\nlane 2\t4\t5.25\t6\n",
                           "ego\\opponent,-1,0,1\nx,1.5,-2,3000\ny,4,5.25,6\n",
                           "# a,b,c\n1.5 -2 3000\n4 5.25 6\n"}) {
    expect_sample_costs(text);
  }
}

TEST(CostFiles, KeepsLabels) {
  for (const char* text :
       {",\"a, \"\"b\"\"\",c\nx y,1,2\n=z,3,4\n",
        "Title\nego;\"a, \"\"b\"\"\";c\n;[s];[s]\n x y ;1;2\n=z;3;4\n",
        "| | a, \"b\" | c |\n|---|---|---|\n| x y | 1 | 2 |\n| =z | 3 | 4 |\n"}) {
    const NamedGame game = game_of("5,6\n7,8", text);
    EXPECT_THAT(game.ego.actions, ElementsAre("x y", "=z")) << text;
    EXPECT_THAT(game.opponent.actions, ElementsAre("a, \"b\"", "c")) << text;
    EXPECT_EQ(game.ego.objectives[0].name, "a");
  }
}

TEST(CostFiles, MatchesRowsAndColumnsByTheirLabels) {
  const std::string ego = ",a,b\nx,1,2\ny,3,4\n";
  EXPECT_THAT(flat_costs(game_of(ego, ",b,a\ny,8,7\nx,6,5\n").opponent), ElementsAre(5, 6, 7, 8));
  EXPECT_THAT(refusal_of([&] { game_of(ego, ",x,y\na,1,2\nb,3,4\n"); }), HasSubstr("exchanged"));
}

TEST(CostFiles, LetsTheOtherShapesSettleARowThatCountsUp) {
  const std::string paper = "0,1,2\n1,2,3\n2,3,4\n";
  EXPECT_EQ(flat_costs(game_of(paper, "0,-1,-2\n3,2,1\n6,5,4\n").ego).size(), 9);
  const NamedGame game = game_of(paper, "9,8,7\n6,5,4\n");
  EXPECT_THAT(flat_costs(game.ego), ElementsAre(1, 2, 3, 2, 3, 4));
  EXPECT_THAT(game.opponent.actions, IsEmpty());
  EXPECT_EQ(flat_costs(game_of(paper + "7,7,7\n", "0,1,2\n5,5,5\n6,6,6\n7,7,7\n").ego).size(), 9);
}

TEST(CostFiles, AsksWhereLabelsCannotBeToldFromCosts) {
  const std::string counting = "0,1,2\n7,2,3\n2,3,4\n";
  EXPECT_THAT(refusal_of([&] { game_of(counting, counting); }), HasSubstr("--labels columns"));
  EXPECT_EQ(flat_costs(game_of(counting, counting, {false, false}).ego).size(), 9);
  EXPECT_THAT(flat_costs(game_of(counting, counting, {true, true}).ego), ElementsAre(2, 3, 3, 4));

  const std::string speeds = "speed,10,20,30\n";
  const std::string ego = speeds + "slow,3,1,2\n", opponent = speeds + "slow,9,8,7\n";
  EXPECT_THAT(refusal_of([&] { game_of(ego, opponent); }), HasSubstr("--labels columns"));
  EXPECT_THAT(game_of(ego, opponent, {false, true}).opponent.actions,
              ElementsAre("10", "20", "30"));
}

TEST(CostFiles, AsksWhereThousandsCannotBeToldFromDecimals) {
  const std::string text = "1,234\t5\n6\t7\n";
  EXPECT_THAT(refusal_of([&] { game_of(text, text); }), HasSubstr("--decimal"));
  EXPECT_EQ(flat_costs(game_of(text, text, {.decimal_mark = '.'}).ego)[0], 1234);
  EXPECT_EQ(flat_costs(game_of(text, text, {.decimal_mark = ','}).ego)[0], 1.234);
}

TEST(CostFiles, NeverPassesOverADamagedRowOrCell) {
  for (const BadFile& bad : {BadFile{"1,2,3\n4,,6\n", "line 2, column 2: the cell is empty"},
                             {"1,2,\n4,5,6\n", "line 1, column 3: the cell is empty"},
                             {"1,2,3\n4,5,\n", "line 2, column 3: the cell is empty"},
                             {"a,b,c\n1,2,\n4,5,\n", "column 3: the cell is empty"},
                             {"a,b,c\n,2,3\n,5,6\n", "column 1: the cell is empty"},
                             {",2,3\n4,5,6\n", "--labels"},
                             {"5\n\"\"\n6\n", "the cell is empty"},
                             {"1,x,3\n4,5,6\n7,8,9\n", "line 1: the row holds \"x\""},
                             {"1,x,y\n4,5,6\n7,8,9\n", "--labels"},
                             {"O.5,2,3\n4,5,6\n", "\"O.5\""},
                             {"1,2,3\nx,5,6\n7,8,9\n", "line 2, column 1"},
                             {"1,2\n4,5,6\n7,8,9\n", "line 1: the matrix is ragged"},
                             {"x,1,2\ny,4,5,6\nz,7,8,9\n", "line 1: the matrix is ragged"},
                             {"1,2,3\n4,5\n", "ragged"},
                             {"#N/A,2\n3,4\n", "\"#N/A\""},
                             {"a,1,2\n#2,3,4\nc,5,6\n", "comment"},
                             {"nan,nan\n1,2\n", "NaN"},
                             {"1,2\n3,inf\n", "limit"},
                             {"1,2\n3,1e999\n", "infinite"},
                             {"1,5;2\n3.5;4\n", "decimal comma"},
                             {"1e308,1\n2,3\n", "overflow"},
                             {"1,2\n3,4\n\na,b\n5,6\n", "line 4"},
                             {"  1.0e+03 *\n\n 1.5 2.0\n 3.0 4.0\n", "writematrix"},
                             {"\n \n", "empty"},
                             {"a,b\n", "no row of numbers"},
                             {"{\"ego\": 1}", "without --costs"}}) {
    EXPECT_THAT(refusal_of([&] { game_of(bad.text, bad.text); }),
                testing::AllOf(HasSubstr("a.csv"), HasSubstr(bad.cause)))
        << bad.text;
  }
  EXPECT_THAT(refusal_of([] { game_of("1,2,3\n4,5,6", "1,2\n3,4\n5,6"); }),
              HasSubstr("c.csv: the shape is 3 x 2"));
}

TEST(CostFiles, ReadsSingleRowsAndColumns) {
  EXPECT_EQ(game_of("1,3,2\n", "4 5 6").ego.objectives[0].costs.cols(), 3);
  EXPECT_EQ(game_of("cost\n1\n3.5\n2\n", "4\n5\n6").ego.objectives[0].costs.rows(), 3);
  EXPECT_THAT(flat_costs(game_of(",0\n0,7\n", "4").ego), ElementsAre(7));
  EXPECT_THAT(flat_costs(game_of("1,5\n2,5\n", "4\n5", {.decimal_mark = ','}).ego),
              ElementsAre(1.5, 2.5));
}

}  // namespace
}  // namespace vecgame::detail
