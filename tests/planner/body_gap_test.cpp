#include "world/body_gap.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "planner/chase.hpp"
#include "race/circuit/bodies.hpp"

namespace vecgame::test {
namespace {

using Box = detail::BoxOf<float>;

Box box_of_car(const CarState& state, const Car& car) {
  const auto f = [](double number) { return static_cast<float>(number); };
  return {
      f(state.x),        f(state.y),      f(std::cos(state.heading)), f(std::sin(state.heading)),
      f(car.length / 2), f(car.width / 2)};
}

TEST(BodyGap, IsTheDistanceBetweenBodiesThatLieTheSameWay) {
  const Car car{.length = 4, .width = 2};
  const auto gap = [&](double x, double y) {
    return body_gap(box_of_car({}, car), box_of_car({x, y}, car));
  };
  EXPECT_FLOAT_EQ(gap(10, 0), 6);
  EXPECT_FLOAT_EQ(gap(1, -3), 1);
  EXPECT_FLOAT_EQ(gap(7, 6), 5);
  EXPECT_FLOAT_EQ(gap(3.5, 0), -0.5);
}

TEST(BodyGap, AgreesWithTheRefereeOnWhatOverlaps) {
  detail::Random random(5);
  const Car own, other{.length = 3, .width = 1.5};
  int overlaps = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const CarState a{0, 0, random.uniform(-4, 4)},
        b{random.uniform(-5, 5), random.uniform(-5, 5), random.uniform(-4, 4)};
    const bool overlap = detail::bodies_overlap({own, other}, {a, b});
    overlaps += overlap;
    ASSERT_EQ(body_gap(box_of_car(a, own), box_of_car(b, other)) < 0, overlap) << trial;
  }
  EXPECT_GT(overlaps, 200);
}

TEST(BodyGap, IsMeasuredBetweenTheStepsToo) {
  // At this speed the car is short of a thin bar at one step, and beyond it at the next.
  const auto least_crash = [](bool swept) {
    double least = INFINITY;
    for (int shift = 0; shift < 15; ++shift) {
      Planner planner(straight_road(2000), Car{}, {.safety = {.swept = swept}});
      const Obstacle bar{40.0 + shift, 0, 0.1, 12};
      planner.update({0, {10, 0, 0, 70}, {}, {&bar, 1}});
      least = std::min(least, planner.explain().result.outcome[1]);
    }
    return least;
  };
  EXPECT_GT(least_crash(true), 0);
  EXPECT_EQ(least_crash(false), 0);
}

}  // namespace
}  // namespace vecgame::test
