#include <gtest/gtest.h>

#include <algorithm>

#include "planner/chase.hpp"
#include "support/instruction_sets.hpp"

namespace vecgame::test {
namespace {

constexpr double kFloatRounding = 1e-5;  // Candidates are driven in single precision.

/// The acceleration at the middle one of three waypoints, from their positions alone.
double acceleration_at(const Waypoint& before, const Waypoint& here, const Waypoint& after) {
  const double step = here.time - before.time;
  return std::hypot(before.x - 2 * here.x + after.x, before.y - 2 * here.y + after.y) /
         (step * step);
}

/// A full-size and a 1:10 car, each about to catch a slower one on a winding loop.
std::vector<Chase> winding_chases() {
  const auto winding = [](double radius, double width) {
    return Track(loop_points(600, width, [&](double angle) {
      const double from_centre = radius * (1 + 0.3 * std::cos(3 * angle));
      return Point{from_centre * std::cos(angle), from_centre * std::sin(angle)};
    }));
  };
  Chase model(winding(6, 2.2), 3, 2, 2.5);
  model.car = kModelCar;
  model.period = 0.05;
  return {Chase(winding(100, 11), 18, 20, 15), model};
}

TEST(Trajectories, CandidatesKeepToTheCarsLimitsAndThePlanToTheFrictionCircle) {
  for (Chase& chase : winding_chases()) {
    const Car& car = chase.car;
    Planner planner(chase.track, car, {.period = chase.period});
    double hardest = 0, fastest = 0, tightest = 0, quickest_gain = 0;
    for (int call = 0; call < 150; ++call) {
      const Plan& plan = chase.step(planner);
      ASSERT_TRUE(within_limits(plan.control, car));
      const Trajectories candidates = planner.explain().own.candidates;
      for (Index i = 0; i < candidates.size(); ++i) {
        const Trajectory path = candidates[i];
        for (std::size_t k = 1; k + 1 < path.size(); ++k) {
          if (i == plan.choice.row)
            hardest = std::max(hardest, acceleration_at(path[k - 1], path[k], path[k + 1]));
          fastest = std::max(fastest, path[k].speed);
          tightest = std::max(tightest, std::abs(path[k].curvature));
          quickest_gain = std::max(quickest_gain, path[k].speed - path[k - 1].speed);
        }
      }
    }
    EXPECT_LE(hardest, 1.01 * car.grip);
    EXPECT_GT(hardest, 0.9 * car.grip);
    EXPECT_LE(fastest, car.top_speed + 1e-9);
    EXPECT_LE(tightest, path_curvature(car, car.max_steering) + kFloatRounding);
    EXPECT_LE(quickest_gain, car.drive_limit * chase.period + kFloatRounding);
  }
}

TEST(Trajectories, StartAtTheCarAndTheControlLeadsAlongThem) {
  for (Chase& chase : winding_chases()) {
    Planner planner(chase.track, chase.car, {.period = chase.period});
    for (int call = 0; call < 150; ++call) {
      const CarState before = chase.own;
      const Plan& plan = chase.step(planner);
      const Trajectory path = plan.trajectory;
      // The guard's stop begins beside the car, on the path that was checked.
      ASSERT_NEAR(path[0].x, before.x, plan.guarded ? chase.car.width / 100 : 0);
      ASSERT_NEAR(path[0].speed, before.speed, plan.guarded ? before.speed / 100 : 0);
      ASSERT_DOUBLE_EQ(path[1].time, chase.period);
      ASSERT_LT(std::hypot(path[1].x - chase.own.x, path[1].y - chase.own.y),
                chase.car.width / (plan.guarded ? 25 : 50));
    }
  }
}

TEST(Trajectories, AreTheSameOnEveryInstructionSet) {
  std::vector<double> first;
  on_each_instruction_set([&] {
    Chase chase = winding_chases()[0];
    // 35 candidates take two batches, and leave a vector partly filled.
    Planner planner(chase.track, chase.car, {.lanes = 7, .speeds = 5});
    std::vector<double> ends;
    for (int call = 0; call < 20; ++call) {
      chase.step(planner);
      const Trajectories candidates = planner.explain().own.candidates;
      for (Index i = 0; i < candidates.size(); ++i) {
        const Waypoint& end = candidates[i].back();
        ends.insert(ends.end(), {end.x, end.y, end.heading, end.speed});
      }
    }
    if (first.empty()) first = ends;
    EXPECT_EQ(ends, first);
  });
  EXPECT_EQ(first.size(), 20 * 35 * 4);
}

TEST(Trajectories, CountOnOverTheFinishLine) {
  Chase chase(Track(circle_points(40, 200)), 15, 0, 0);
  Planner planner(chase.track, chase.car);
  double s = 10;
  for (int call = 0; call < 300; ++call) {
    const Plan& plan = planner.plan(chase.own);
    ASSERT_NEAR(plan.trajectory.front().s, s, 0.05);
    s = plan.trajectory[1].s;
    chase.hold(plan.control);
  }
  EXPECT_GT(s, 2 * chase.track.length());
}

}  // namespace
}  // namespace vecgame::test
