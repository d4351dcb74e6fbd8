// Passes that are planned over a lap, from the laps that the rival has driven.

#include <gmock/gmock.h>

#include "planner/chase.hpp"

namespace vecgame::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr double kRadius = 500, kLap = 2 * kPi * kRadius;

/// It has room for one car, but on the outside from 30 % of the lap to 80 %.
Track ring_with_a_lane() {
  std::vector<TrackPoint> points = circle_points(kRadius, 400, 4);
  for (int k = 120; k < 320; ++k) points[k].right = 2 + std::min({k - 120, 320 - k, 5});
  return Track(points);
}

/// The first lap has a ban on passing, so that the rival is followed all the way round.
struct SecondLap {
  explicit SecondLap(double its_speed, bool lap_plan = true)
      : chase(ring_with_a_lane(), its_speed, 30, its_speed),
        planner(chase.track, {.top_speed = 50},
                {.zones = {{.from = 0, .to = 0.99 * kLap, .passing = false}},
                 .game = {.lap_plan = lap_plan}}) {
    run_to(1.05);
    EXPECT_THAT(planner.explain().remark, Not(HasSubstr("plans a pass")));
    planner.set_zones({});
    run_to(1.15);
  }

  /// Gives the most that the own car trailed by.
  double run_to(double laps) {
    double gap = 0;
    for (; chase.opponent_s < laps * kLap; chase.step(planner)) gap = std::max(gap, -chase.lead());
    return gap;
  }

  Chase chase;
  Planner planner;
};

TEST(PassPlan, FindsTheLaneDropsBackForARunAndPassesThere) {
  SecondLap planned(42), unplanned(42, false);
  EXPECT_THAT(planned.planner.explain().remark, HasSubstr("plans a pass on the right, from 50"));
  EXPECT_THAT(unplanned.planner.explain().remark, Not(HasSubstr("plans a pass")));
  EXPECT_GT(planned.run_to(1.31), unplanned.run_to(1.31) + 2);
  EXPECT_GT(planned.chase.own.speed, unplanned.chase.own.speed + 1);
  planned.run_to(1.5);
  EXPECT_GT(planned.chase.lead(), planned.chase.car.length);
}

TEST(PassPlan, IsNotMadeAgainstACarThatIsTooQuickForTheLane) {
  EXPECT_THAT(SecondLap(49.8).planner.explain().remark, Not(HasSubstr("plans a pass")));
}

}  // namespace
}  // namespace vecgame::test
