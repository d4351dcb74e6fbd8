#include "game/certificate.hpp"

#include <gtest/gtest.h>

#include "game/sample_games.hpp"

namespace vecgame::test {
namespace {

/// The five fields in order, as "y" or "n".
std::string verdicts(const detail::NamedGame& game, const Result& result) {
  const Certificate found = detail::certify(detail::GameView(game), result);
  std::string text;
  for (const bool field : {found.pareto_optimal, found.avoids_worst_case, found.security_policy,
                           found.nash, found.unique_nash}) {
    text += field ? 'y' : 'n';
  }
  return text;
}

class Certify : public testing::Test {
 protected:
  detail::NamedGame game_ = paper_example();
  Result result_ = solved(game_, Method::kCertified);
};

TEST_F(Certify, PassesARightResult) { EXPECT_EQ(verdicts(game_, result_), "yyyyy"); }

TEST_F(Certify, CatchesAWrongRow) {
  result_.row = 0;
  EXPECT_EQ(verdicts(game_, result_), "ynnnn");
}

TEST_F(Certify, CatchesAWrongColumn) {
  result_.column = 1;
  EXPECT_EQ(verdicts(game_, result_), "yyynn");
}

TEST_F(Certify, CatchesAnAdjustmentThatFallsShort) {
  result_.adjustment *= 0.999;
  EXPECT_EQ(verdicts(game_, result_), "yynnn");
}

TEST_F(Certify, CatchesADominatedRow) {
  game_.ego.objectives[1].costs(2, 2) = 3;
  game_.ego.objectives[1].costs(0, 2) = 5;
  EXPECT_EQ(verdicts(game_, result_), "nyyyy");
}

TEST_F(Certify, CatchesARowOverALimitOnlyWhereLimitsCount) {
  game_.ego.objectives[1].limit = 2.5;
  EXPECT_EQ(verdicts(game_, result_), "nyyyy");
  result_.method = Method::kPaper;
  EXPECT_EQ(verdicts(game_, result_), "yyyyy");
}

TEST_F(Certify, CannotSeeAMarginBelowItsAllowance) {
  EXPECT_EQ(verdicts(game_, solve(detail::GameView(game_), {Method::kCertified, 1e-14})), "yyyyn");
}

TEST_F(Certify, JudgesAnUnadjustedResultByTheWeightedSum) {
  EXPECT_EQ(verdicts(game_, solved(game_, Method::kScalar)), "ynyyy");
}

}  // namespace
}  // namespace vecgame::test
