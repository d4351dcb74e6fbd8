#include <gtest/gtest.h>

#include "race/ring/odometer.hpp"
#include "race/ring/path_measures.hpp"
#include "race/ring/ring_game.hpp"

namespace vecgame::detail {
namespace {

struct Wander {
  Wander(Random& random, int steps) {
    Point at = {random.uniform(-40, 40), random.uniform(-40, 40)};
    double heading = random.uniform(0, kFullTurn);
    for (int step = 0; step < steps; ++step) {
      heading += random.uniform(-0.2, 0.2);
      at = {at.x + std::cos(heading), at.y + std::sin(heading)};
      x.push_back(at.x);
      y.push_back(at.y);
    }
  }
  Path path() const { return {x.data(), y.data(), static_cast<int>(x.size())}; }

  std::vector<double> x, y;
};

TEST(RingPaths, SkippingFarPartsChangesNoDistance) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const Wander first(random, 1 + trial % 90), second(random, 1 + trial * 7 % 90);
    const Path a = first.path(), b = second.path();
    double least = 2025;
    for (int i = 0; i < a.size; ++i) least = std::min(least, distances_from(b, a[i]).least);
    ASSERT_EQ(least_squared_distance(a, b, std::max(longest_step(a), longest_step(b)), 2025),
              least);
  }
}

TEST(RingPaths, PolarAnglesMatchTheStandardLibrary) {
  std::vector<Point> points = {{1, 0}, {0, 1},   {-1, 0}, {0, -1},
                               {1, 1}, {-1, -1}, {0, 0},  {400, -1e-9}};
  for (Random random(3); points.size() < 2000;)
    points.push_back({random.uniform(-400, 400), random.uniform(-400, 400)});
  for (const Point point : points)
    ASSERT_NEAR(exact_polar_angle(point), polar_angle(point), 2e-15) << point.x << ", " << point.y;
}

TEST(Odometer, CountsTheFinishLineInBothDirections) {
  Odometer odometer = {{325, 0}};
  for (const double angle : {2.0, 4.0, 6.0, 6.5, 6.2, 6.4, 4.0, 2.0, 0.1, -0.1, -2.0, -4.0}) {
    odometer.move_to({325 * std::cos(angle), 325 * std::sin(angle)});
    EXPECT_NEAR(odometer.progress(), angle, 1e-12);
  }
}

Game game_at(RingGame& game, const CarState& attacker, const CarState& defender) {
  RingSighting sighting;
  sighting.see(kAttacker, {0, 0, attacker, defender});
  return game.score(sighting, kAttacker);
}

PerCar<FanLibrary> fans_for(const RingSetup& setup) {
  return {FanLibrary({setup, kAttacker, 0.05}, setup.horizon),
          FanLibrary({setup, kDefender, 0.05}, setup.horizon)};
}

TEST(RingGame, ActionsWithTheSameMotionHaveTheSameBits) {
  RingSetup setup;
  setup.objectives = {"progress", "safety", "bounds", "proximity"};
  PerCar<FanLibrary> fans = fans_for(setup);
  RingGame ring(setup, fans, kAttacker);
  const Game game = game_at(ring, {321.7, 13.1, 1.63, 22.5}, {318.3, 61.9, 1.71, 15});
  for (const auto& player : {game.ego, game.opponent}) {
    for (const Objective& objective : player) {
      const auto costs = objective.costs.matrix();
      EXPECT_TRUE(costs.middleRows(3, 3) == costs.bottomRows(3));
      EXPECT_TRUE(costs.middleCols(3, 3) == costs.rightCols(3));
      EXPECT_NE(costs.minCoeff(), costs.maxCoeff());
    }
  }
}

TEST(RingGame, NearnessKeepsItsSubnormalValues) {
  const RingSetup setup;
  PerCar<FanLibrary> fans = fans_for(setup);
  RingGame ring(setup, fans, kAttacker);
  const double safety = game_at(ring, {325, 0, 1.6, 0}, {325, 133, 1.6, 0}).ego[1].costs(4, 4);
  EXPECT_EQ(std::fpclassify(safety), FP_SUBNORMAL);
  EXPECT_EQ(safety, 100 * std::exp(-5.5 * 133));
}

}  // namespace
}  // namespace vecgame::detail
