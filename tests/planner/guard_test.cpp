// The guard's promise, for a car that sees exactly.

#include <gmock/gmock.h>

#include <set>

#include "base/random.hpp"
#include "planner/chase.hpp"
#include "safety/reach.hpp"

namespace vecgame::test {
namespace {

using ::testing::Contains;
using ::testing::IsEmpty;

struct Encounter {
  double least_gap = kNoLimit;
  int guarded = 0;
  std::set<Breach> breaches;

  void note(const Plan& plan) {
    guarded += plan.guarded;
    if (plan.breach != Breach::kNone) breaches.insert(plan.breach);
  }
};

/// On a road too narrow to pass, the car ahead is followed for a while, and then brakes to rest.
Encounter follow_a_braking_car(const PlannerSettings& settings, double speed, double braking) {
  Chase chase(straight_road(3000, 3.6), speed, 80, speed);
  Planner planner(chase.track, chase.car, settings);
  Encounter found;
  for (int call = 0; call < 220 && found.least_gap > 0; ++call) {
    if (call > 140)
      chase.opponent_speed = std::max(chase.opponent_speed - braking * chase.period, 0.0);
    found.note(chase.step(planner));
    found.least_gap = std::min(found.least_gap, -chase.lead() - chase.car.length);
  }
  return found;
}

PlannerSettings reckless() {
  PlannerSettings settings{.safety = {false, false, false, false, false}};
  settings.critics = {default_critics(settings).front()};
  return settings;
}

TEST(Guard, SeldomActsForAPlannerThatKnowsOfIt) {
  for (const double speed : {15, 30, 50}) {
    const Encounter found = follow_a_braking_car({}, speed, 10);
    EXPECT_GT(found.least_gap, 0) << speed;
    EXPECT_THAT(found.breaches, IsEmpty()) << speed;
  }
  EXPECT_LT(follow_a_braking_car({}, 30, 0).guarded, 220 / 100);
}

TEST(Guard, CannotBeDroppedByCriticsOrARule) {
  PlannerSettings ruled = reckless();
  ruled.rule = [](const PosedGame& /*game*/) -> Index { return 0; };
  detail::Random random(1);
  for (int trial = 0; trial < 4; ++trial) {
    const double speed = random.uniform(20, 50), braking = random.uniform(8, 10.5);
    const Encounter found =
        follow_a_braking_car(trial % 2 == 0 ? ruled : reckless(), speed, braking);
    EXPECT_GT(found.least_gap, 0) << speed << " " << braking;
    EXPECT_GT(found.guarded, 0);
  }
}

TEST(Guard, IsWhatKeepsTheCarsApartAndSaysWhenARivalBrakesHarderThanAssumed) {
  PlannerSettings settings;
  settings.guard.other_braking = 1;
  const Encounter found = follow_a_braking_car(settings, 50, 12);
  EXPECT_LE(found.least_gap, 0);
  EXPECT_THAT(found.breaches, Contains(Breach::kRivalBraked));
}

/// A car that drives along the x axis at 30 m/s, from `ahead` and `aside`.
detail::safety::Reach reach_of_a_car(double ahead, double aside, double swerve) {
  detail::safety::Reach reach({0, ahead, aside, 0, 30}, Car{}, {0.1, 10, 10, 0.01}, swerve, 0.2);
  for (int k = 0; k < 40; ++k) reach.add({ahead + 6 * k, aside}, {1, 0}, ahead + 6 * k);
  return reach;
}

/// Over three seconds at a steady velocity, from the origin.
double least_gap_to(const detail::safety::Reach& reach, Point velocity) {
  detail::safety::Reach::Meeting meeting;
  double least = kNoLimit;
  for (int k = 0; k <= 30; ++k) {
    const Point at = detail::moved({}, velocity, 0.1 * k);
    least = std::min(least, reach.gap(detail::body_at(at, {1, 0}, Car{}), at.x, 0.1 * k, meeting));
  }
  return least;
}

TEST(Guard, NeverSteersIntoACarAlongsideThoughThatIsALittleBehind) {
  EXPECT_NEAR(least_gap_to(reach_of_a_car(-2, 3, 0), {30, 0}), 1, 0.01);
  EXPECT_LT(least_gap_to(reach_of_a_car(-2, 3, 0), {30, 1}), 0);
}

TEST(Guard, DoesNotDivePastACarThatIsKnownToSwerve) {
  EXPECT_GT(least_gap_to(reach_of_a_car(25, 4, 0), {40, 0}), 1.9);
  EXPECT_LT(least_gap_to(reach_of_a_car(25, 4, 0.5), {40, 0}), 0);
  EXPECT_GT(least_gap_to(reach_of_a_car(25, 4, 0.5), {30, 0}), 1.9);
}

TEST(Guard, DoesNotTakeACarToHaveSwervedWhileItWasAlongside) {
  // The own car drops back, and is level for the first second.
  EXPECT_GT(least_gap_to(reach_of_a_car(0, 4, 0.5), {25, 0}), 1.9);
}

TEST(Guard, DoesNotHoldTheCarForEverAtACornerThatThePlannerCuts) {
  // A hairpin whose inner edge juts out in a point.
  for (const double radius : {9, 11}) {
    std::vector<TrackPoint> points;
    for (int k = -20; k <= 37; ++k) {
      const double angle = 0.36 * std::clamp(k, 0, 7), run = 5.0 * (k - std::clamp(k, 0, 7));
      const Point at = detail::moved({radius * std::sin(angle), -radius * std::cos(angle)},
                                     detail::unit(angle), run);
      points.push_back({at.x, at.y, 10, radius - 0.3 - (k == 4 ? 3 : 0)});
    }
    Chase chase(Track(points, false), 20, 0, 0);
    Planner planner(chase.track, chase.car);
    for (int call = 0; call < 110; ++call) chase.hold(planner.plan(chase.own).control);
    EXPECT_GT(chase.track.project({chase.own.x, chase.own.y}).s, 170) << radius;
  }
}

TEST(RightOfWay, ACarThatFollowsInLineIsLeftNoRoomAndOneThatHasPulledOutIs) {
  const auto drift_before_a_car_at = [](double aside) {
    Chase chase(straight_road(2000, 12), 20, 0, 0);
    chase.own.x = 200;
    Planner planner(chase.track, chase.car, {.race_line = {{0, 0}, {1000, 0}, {2000, 0}}});
    double widest = 0;
    for (int call = 0; call < 8; ++call) {
      const Opponent other = {0, chase.own.x - 18, aside, 0, 28};
      const Plan& plan = planner.update({0.1 * call, chase.own, {&other, 1}, {}, 20});
      for (const Waypoint& at : plan.trajectory) widest = std::max(widest, std::abs(at.y));
      chase.hold(plan.control);
    }
    return widest;
  };
  EXPECT_LT(drift_before_a_car_at(0.3), 0.05);
  EXPECT_GT(drift_before_a_car_at(2.8), 0.1);
}

TEST(Guard, StopsForEchoesThatThePlannerKnowsNothingOf) {
  Chase chase(straight_road(2000, 3.6), 20, 0, 0);
  Planner planner(chase.track, chase.car);
  const std::array<Point, 3> echoes = {{{150, -0.9}, {150, 0}, {150, 0.9}}};
  for (int call = 0; call < 120; ++call)
    chase.hold(planner.update({.time = 0.1 * call, .own = chase.own, .echoes = echoes}).control);
  EXPECT_LT(chase.own.speed, 0.5);
  EXPECT_NEAR(chase.own.x + chase.car.length / 2, 149, 1);
}

/// The car is heading for a barrier, and `spoil` changes things at each call.
template <class Spoil>
std::set<Breach> breaches_before_a_barrier(const Spoil& spoil) {
  Chase chase(straight_road(2000, 3.6), 40, 0, 0);
  Planner planner(chase.track, chase.car);
  Obstacle barrier = {200, 0, 1, 8};
  Encounter found;
  Control control;
  for (double time = 0; chase.own.x < barrier.x && time < 12; time += 0.1) {
    const Plan& plan = planner.update({time, chase.own, {}, {&barrier, 1}});
    found.note(plan);
    control = plan.control;
    spoil(chase, control, barrier, time);
    chase.hold(control);
  }

  return found.breaches;
}

TEST(Guard, NamesTheAssumptionThatBroke) {
  using Set = std::set<Breach>;
  EXPECT_EQ(breaches_before_a_barrier([](auto&&...) {}), Set{});
  EXPECT_EQ(breaches_before_a_barrier([](Chase&, Control& control, Obstacle&, double&) {
              control.acceleration = std::max(control.acceleration, -3.0);
            }),
            Set{Breach::kWeakBrakes});
  EXPECT_EQ(breaches_before_a_barrier([](Chase& chase, Control&, Obstacle& barrier, double&) {
              if (chase.own.x > 40) barrier.x = 80;
            }),
            Set{Breach::kSuddenObstacle});
  EXPECT_EQ(breaches_before_a_barrier([](Chase& chase, Control& control, Obstacle&, double& time) {
              if (chase.own.x < 85 || chase.own.x > 91) return;
              for (int lost = 0; lost < 20; ++lost, time += 0.1) chase.hold({0, control.steering});
            }),
            Set{Breach::kLatePlan});
  EXPECT_EQ(breaches_before_a_barrier([](Chase& chase, Control&, Obstacle&, double&) {
              if (chase.own.x > 30 && chase.own.x < 35) chase.own.heading = 0.08;
            }).count(Breach::kOffPlan),
            1);
}

TEST(Guard, SaysWhenARivalCutsIn) {
  Chase chase(straight_road(2000, 9), 30, 0, 0);
  chase.own.y = -2.5;
  Planner planner(chase.track, chase.car, {.race_line = {{0, -2.5}, {1000, -2.5}, {2000, -2.5}}});
  Encounter found;
  for (int call = 0; call < 12; ++call) {
    const Opponent other = {0, 40.0 + call, call < 8 ? 2.5 : -2.5, 0, 10};
    const Plan& plan = planner.update({0.1 * call, chase.own, {&other, 1}});
    found.note(plan);
    chase.hold(plan.control);
  }
  EXPECT_THAT(found.breaches, Contains(Breach::kRivalSwerved));
}

}  // namespace
}  // namespace vecgame::test
