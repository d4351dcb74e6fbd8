#include <gtest/gtest.h>

#include "race/ring/odometer.hpp"
#include "race/ring/path_distance.hpp"
#include "race/ring/path_kernels.hpp"
#include "race/ring/ring_game.hpp"
#include "support/instruction_sets.hpp"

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

void expect_plain_path_results(Path a, Path b) {
  const Point centre = {3, -7};
  const SquaredRange allowed = {400, 1600};
  const CarFrame frame = CarFrame::of({12, -5, 0.7});
  std::vector<double> x(a.size), y(a.size);
  place_path(frame, a, x.data(), y.data());
  int outside = 0, closer = 0;
  double least = 1e300, most = 0, least_gap = 1e300;
  for (int i = 0; i < a.size; ++i) {
    const double squared = squared_gap(a[i], centre);
    outside += squared < allowed.least || squared > allowed.most;
    closer += squared_gap(a[i], b[i]) < 2000;
    least = std::min(least, squared);
    most = std::max(most, squared);
    least_gap = std::min(least_gap, squared_gap(a[i], b[i]));
    EXPECT_EQ(squared_gap({x[i], y[i]}, frame.to_world(a[i])), 0);
  }
  EXPECT_EQ(count_outside(a, centre, allowed), outside);
  EXPECT_EQ(count_closer(a, b, 2000), closer);
  EXPECT_EQ(distances_from(a, centre).least, least);
  EXPECT_EQ(distances_from(a, centre).most, most);
  EXPECT_EQ(least_squared_gap(a, b), least_gap);
}

TEST(RingKernels, MatchPlainLoopsAtEveryLength) {
  test::on_each_instruction_set([] {
    Random random(1);
    for (int steps = 1; steps <= 90; ++steps) {
      expect_plain_path_results(Wander(random, steps).path(), Wander(random, steps).path());
    }
  });
}

TEST(RingKernels, SkippingBlocksChangesNoDistance) {
  test::on_each_instruction_set([] {
    Random random(2);
    BoxedPath boxed_a, boxed_b;
    for (int trial = 0; trial < 300; ++trial) {
      const Wander a(random, 1 + trial % 90), b(random, 1 + trial * 7 % 90);
      boxed_a.assign(a.path());
      boxed_b.assign(b.path());
      ASSERT_EQ(least_squared_distance(boxed_a, boxed_b, 2025),
                plain_least_squared_distance(a.path(), b.path(), 2025));
    }
  });
}

TEST(RingKernels, PolarAnglesMatchTheStandardLibrary) {
  std::vector<double> x = {1, 0, -1, 0, 1, -1, 0, 400}, y = {0, 1, 0, -1, 1, -1, 0, -1e-9};
  for (Random random(3); x.size() < 2000; y.push_back(random.uniform(-400, 400))) {
    x.push_back(random.uniform(-400, 400));
  }
  test::on_each_instruction_set([&] {
    std::vector<double> angles(x.size());
    polar_angles({x.data(), y.data(), static_cast<int>(x.size())}, angles.data());
    for (std::size_t i = 0; i < x.size(); ++i) {
      ASSERT_NEAR(angles[i], polar_angle({x[i], y[i]}), 2e-15) << x[i] << ", " << y[i];
    }
  });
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
  test::on_each_instruction_set([&] {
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
  });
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
