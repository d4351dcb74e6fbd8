#include "reference/clearance_plain.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "support/instruction_sets.hpp"

namespace vecgame::test {
namespace {

using detail::planning::ClearanceRule;
using detail::planning::kFarApart;
using detail::planning::Poses;

/// Two 4 m by 2 m bodies, with no scaling.
ClearanceRule bare_rule(std::size_t steps) {
  return {.own_half_length = 2,
          .own_half_width = 1,
          .opponent_half_length = 2,
          .opponent_half_width = 1,
          .other_level = 50,
          .near_steps = 1,
          .gap_scale = std::vector<float>(steps, 1),
          .overlap_scale = std::vector<float>(steps, 1)};
}

/// On a road along the x axis.
struct Spot {
  float x = 0, y = 0, heading = 0, further_on = 0;
};

void put(Poses& poses, std::size_t sample, std::size_t candidate, Spot spot) {
  poses.set(sample, candidate, {spot.x, spot.y}, {std::cos(spot.heading), std::sin(spot.heading)},
            spot.x + spot.further_on);
}

struct Gaps {
  std::vector<float> near, whole;
};

Gaps gaps_by(decltype(detail::planning::measure_clearances)& kernel, const ClearanceRule& rule,
             const Poses& own, std::size_t row, const Poses& opponent, std::size_t columns) {
  Gaps gaps{std::vector<float>(Poses::padded(columns)), std::vector<float>(Poses::padded(columns))};
  kernel(rule, own, row, opponent, columns, {gaps.near, gaps.whole});
  gaps.near.resize(columns);
  gaps.whole.resize(columns);
  return gaps;
}

/// From a car that stands at the origin to one that goes through these spots, in two columns.
Gaps gaps_to(const ClearanceRule& rule, const std::vector<Spot>& path) {
  Poses own(1, path.size()), opponent(2, path.size());
  for (std::size_t t = 0; t < path.size(); ++t) {
    put(own, t, 0, {});
    put(opponent, t, 0, path[t]);
    put(opponent, t, 1, path[t]);
  }
  return gaps_by(detail::planning::measure_clearances, rule, own, 0, opponent, 2);
}

float gap_to(Spot spot) { return gaps_to(bare_rule(1), {spot, spot}).whole[0]; }

TEST(Clearance, IsBetweenBodiesNotCentres) {
  EXPECT_FLOAT_EQ(gap_to({.x = 7}), 3);
  EXPECT_FLOAT_EQ(gap_to({.x = 1, .y = -2.25}), 0.25);
  EXPECT_FLOAT_EQ(gap_to({.x = 3.5}), -0.5);
  EXPECT_NEAR(gap_to({.x = 4, .heading = 1.5707963F}), 1, 1e-6);
}

TEST(Clearance, OnlySweepingSeesCarsPassThroughEachOther) {
  ClearanceRule rule = bare_rule(1);
  EXPECT_LT(gaps_to(rule, {{.x = 10}, {.x = -10}}).whole[0], 0);
  EXPECT_FLOAT_EQ(gaps_to(rule, {{10, 3}, {-10, 3}}).whole[0], 1);
  rule.swept = false;
  EXPECT_FLOAT_EQ(gaps_to(rule, {{.x = 10}, {.x = -10}}).whole[0], 6);
}

TEST(Clearance, TheNearTermEndsWhereItIsTold) {
  const Gaps gaps = gaps_to(bare_rule(2), {{.x = 9}, {.x = 7}, {.x = 5}});
  EXPECT_FLOAT_EQ(gaps.near[0], 3);
  EXPECT_FLOAT_EQ(gaps.whole[0], 1);
}

TEST(Clearance, CarsOnDifferentLevelsAreFarApart) {
  EXPECT_EQ(gap_to({.further_on = 500}), kFarApart);
}

TEST(Clearance, EveryInstructionSetGivesThePlainVersionsBits) {
  detail::Random random(11);
  const auto draw = [&](double size) { return static_cast<float>(random.uniform(-size, size)); };
  constexpr std::size_t kSteps = 12, kRows = 3;
  const auto wandering = [&](std::size_t count) {
    Poses poses(count, kSteps + 1);
    for (std::size_t i = 0; i < count; ++i) {
      Spot spot{draw(10), draw(4), draw(3), i % 7 == 6 ? 48.0F : 0.0F};
      for (std::size_t t = 0; t <= kSteps; ++t) {
        put(poses, t, i, spot);
        spot = {spot.x + draw(2), spot.y + draw(0.5), spot.heading + draw(0.2), spot.further_on};
      }
    }
    return poses;
  };
  for (std::size_t columns = 1; columns <= 50; ++columns) {
    ClearanceRule rule = bare_rule(kSteps);
    rule.opponent_half_width = 1.2F;
    rule.swept = columns % 3 != 0;
    rule.near_steps = 1 + columns % kSteps;
    for (float& scale : rule.gap_scale) scale += draw(0.3);
    for (float& scale : rule.overlap_scale) scale += draw(0.3);
    const Poses own = wandering(kRows), opponent = wandering(columns);
    const std::size_t row = columns % kRows;
    const Gaps plain =
        gaps_by(detail::planning::measure_clearances_plain, rule, own, row, opponent, columns);
    on_each_instruction_set([&] {
      const Gaps fast =
          gaps_by(detail::planning::measure_clearances, rule, own, row, opponent, columns);
      EXPECT_EQ(fast.near, plain.near) << columns;
      EXPECT_EQ(fast.whole, plain.whole) << columns;
    });
  }
}

}  // namespace
}  // namespace vecgame::test
