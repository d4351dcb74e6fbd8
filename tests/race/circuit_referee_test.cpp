#include "race/circuit/circuit_referee.hpp"

#include <gtest/gtest.h>

#include <functional>

#include "base/random.hpp"
#include "race/circuit/bodies.hpp"
#include "support/roads.hpp"

namespace vecgame::test {
namespace {

using detail::Event;
using detail::Figures;
using Poses = detail::PerCar<CarState>;

/// Shows a referee two cars that go wherever they are put.
class Staged {
 public:
  Staged(const Track& track, const Poses& poses, detail::PerCar<double> s, const Car& car = {})
      : referee(track, {car, car}) {
    referee.start({{poses[0], poses[1]}, {s[0], s[1]}}, &events);
  }

  Figures move(const Poses& poses) {
    for (const detail::Role role : detail::kRoles) {
      motion_[role].steps = 1;
      motion_[role].set(0, poses[role]);
    }
    referee.watch(step_++, motion_);
    return referee.figures();
  }

  detail::CircuitReferee referee;
  std::vector<Event> events;

 private:
  detail::PerCar<detail::Motion> motion_;
  int step_ = 0;
};

/// The figures after the cars have gone through these poses, from step 0.
Figures judge(const Track& track, detail::PerCar<double> s, int steps,
              const std::function<Poses(int)>& poses, const Car& car = {}) {
  Staged race(track, poses(0), s, car);
  for (int step = 1; step <= steps; ++step) race.move(poses(step));
  return race.referee.figures();
}

bool off_the_road(const Track& track, const CarState& pose, double s, const Car& car = {}) {
  return Staged(track, {pose, pose_on(track, 5)}, {s, 5}, car).referee.figures().off_track;
}

TEST(CircuitReferee, FastCarsDoNotPassThroughEachOther) {
  const Figures figures = judge(straight_road(1000), {80, 100}, 1, [](int step) {
    return Poses{CarState{80.0 + 40 * step}, CarState{100}};
  });
  EXPECT_TRUE(figures.contact);
  EXPECT_TRUE(figures.passed);
  EXPECT_FALSE(figures.clean());
}

TEST(CircuitReferee, SideBySideIsNoContactUntilTheBodiesOverlap) {
  for (const double apart : {2.001, 2.0, 1.999}) {
    const Figures figures = judge(straight_road(1000), {80, 100}, 40, [&](int step) {
      return Poses{CarState{80.0 + 2 * step, apart}, CarState{100.0 + step}};
    });
    EXPECT_EQ(figures.collisions, apart < 2 ? 1 : 0) << apart;
    EXPECT_EQ(figures.clean(), apart >= 2);
  }
}

TEST(CircuitReferee, SweptContactAgreesWithManySmallSteps) {
  detail::Random random(5);
  const detail::PerCar<Car> cars = {Car{}, Car{.length = 3.5, .width = 1.2}};
  const auto inside = [](const Car& car, const CarState& pose, Point point) {
    const double dx = point.x - pose.x;
    const double dy = point.y - pose.y;
    return std::abs(dx * std::cos(pose.heading) + dy * std::sin(pose.heading)) < car.length / 2 &&
           std::abs(dy * std::cos(pose.heading) - dx * std::sin(pose.heading)) < car.width / 2;
  };
  int contacts = 0;
  for (int round = 0; round < 200; ++round) {
    const double heading = random.uniform(-3, 3);
    const Poses from = {CarState{-9, random.uniform(-9, 9), heading}, CarState{}};
    const Poses to = {CarState{9, random.uniform(-9, 9), heading + random.uniform(-1, 1)},
                      CarState{1, 0, random.uniform(-1, 1)}};
    // They start apart, so any contact begins with a corner of one inside the other.
    bool met = false;
    for (int i = 0; i <= 1000 && !met; ++i) {
      const Poses now = {detail::pose_between(from[0], to[0], i / 1000.0),
                         detail::pose_between(from[1], to[1], i / 1000.0)};
      for (const int car : {0, 1}) {
        for (const Point corner : detail::body_corners(cars[car], now[car])) {
          met = met || inside(cars[1 - car], now[1 - car], corner);
        }
      }
    }
    ASSERT_EQ(detail::bodies_meet(cars, from, to), met) << round;
    contacts += met;
  }
  EXPECT_TRUE(contacts > 50 && contacts < 150) << contacts;
}

TEST(CircuitReferee, AStartInContactOrOffTheRoadCounts) {
  const Staged race(straight_road(1000), {CarState{100, 4.5}, CarState{102, 3}}, {100, 102});
  EXPECT_TRUE(race.referee.figures().contact);
  EXPECT_TRUE(race.referee.figures().off_track);
  ASSERT_EQ(race.events.size(), 2);
  EXPECT_EQ(race.events[1].step, 0);
}

TEST(CircuitReferee, OneCornerOverAnEdgeIsOffTheRoad) {
  const Track track({{0, 0, 3, 6}, {1000, 0, 3, 6}});
  EXPECT_FALSE(off_the_road(track, {100, 4.99}, 100));
  EXPECT_TRUE(off_the_road(track, {100, 5.01}, 100));
  EXPECT_TRUE(off_the_road(track, {100, 4.9, 0.1}, 100));
  EXPECT_FALSE(off_the_road(track, {100, -1.99}, 100));
  EXPECT_TRUE(off_the_road(track, {100, -2.01}, 100));
}

TEST(CircuitReferee, EdgesAreRightWhereTheRoadFolds) {
  const Track track = hairpin(20, 0.7, 2.2);
  const detail::RoadSurface surface(track);
  detail::Random random(6);
  for (int i = 0; i < 3000; ++i) {
    const Point point = {random.uniform(18, 23), random.uniform(-2, 3.5)};
    const double nearest = std::abs(track.project(point).offset);
    ASSERT_EQ(surface.holds(point, random.uniform(19, 23)), nearest <= 1.1)
        << point.x << ", " << point.y;
  }
  EXPECT_FALSE(off_the_road(track, {19.8, 0.7, kPi / 2}, 20, kModelCar));
}

TEST(CircuitReferee, ALongStepDoesNotLeapTheGrass) {
  const Track track(circle_points(50, 200));
  const Figures figures = judge(track, {0, 150}, 1, [&](int step) {
    return Poses{pose_on(track, 60.0 * step), pose_on(track, 150)};
  });
  EXPECT_TRUE(figures.off_track);
}

TEST(CircuitReferee, CarsOnDifferentLevelsDoNotCollide) {
  const Track track = figure_eight();
  const double bridge = track.length() / 4;
  for (const double defender : {3 * bridge, 7 * bridge, bridge + 3}) {
    const Figures figures = judge(track, {bridge - 20, defender - 20}, 40, [&](int step) {
      return Poses{pose_on(track, bridge - 20 + step), pose_on(track, defender - 20 + step)};
    });
    EXPECT_EQ(figures.contact, defender < 2 * bridge);
    EXPECT_NEAR(figures.attacker_laps * track.length(), 40, 1e-6);
  }
}

TEST(CircuitReferee, TurningOntoTheOtherLevelIsLeavingTheRoad) {
  const Track track = figure_eight();
  const double bridge = track.length() / 4;
  const Figures figures = judge(track, {bridge, 0}, 20, [&](int step) {
    return Poses{pose_on(track, 3 * bridge + step), pose_on(track, 0)};
  });
  EXPECT_TRUE(figures.off_track);
  EXPECT_NEAR(figures.attacker_laps, 0, 0.01);
}

TEST(CircuitReferee, CarsOnTheTwoLegsOfAHairpinDoCollide) {
  const Track track = hairpin(100, 3, 10);
  const Staged race(track, {CarState{50, 2.5}, CarState{50, 3.5, kPi}}, {50, 159});
  EXPECT_TRUE(race.referee.figures().contact);
}

TEST(CircuitReferee, ProgressDoesNotJumpAcrossAFold) {
  const Track track = hairpin(20, 0.7, 2.2);
  // Round the bend's very centre, where the nearest place leaps from one leg to the other.
  const auto pose = [](int step) {
    const double along = 0.02 * (step - 100);
    return CarState{19.9 - std::abs(along), along < 0 ? 0.69 : 0.71, along < 0 ? 0 : kPi};
  };
  Staged race(track, {pose(0), pose_on(track, 5)}, {17.9, 5}, kModelCar);
  double progress = 0;
  for (int step = 1; step <= 200; ++step) {
    const double now = race.move({pose(step), pose_on(track, 5)}).attacker_laps * track.length();
    ASSERT_LE(std::abs(now - progress), 0.12) << step;
    progress = now;
  }
  EXPECT_NEAR(progress, 2 * 2.1 + 0.7 * kPi, 0.01);
}

TEST(CircuitReferee, ReversingOverTheLineCountsNoLap) {
  const Track track(circle_points(50, 200));
  const Figures figures = judge(track, {5, 40}, 110, [&](int step) {
    return Poses{pose_on(track, std::abs(step % 20 - 10) - 5), pose_on(track, 40)};
  });
  EXPECT_NEAR(figures.attacker_laps * track.length(), -10, 1e-6);
  EXPECT_EQ(figures.passes, 0);
  EXPECT_EQ(figures.attacker_lead_share, 0);
}

TEST(CircuitReferee, APassNeedsACarLengthAndMustLast) {
  const Track track(circle_points(100, 400));
  const double line = track.length();
  const auto poses = [&](double lead) {
    return Poses{pose_on(track, line + lead, 2), pose_on(track, line, -2)};
  };
  Staged race(track, poses(-10), {line - 10, line});
  EXPECT_FALSE(race.move(poses(4.6)).passed);
  EXPECT_TRUE(race.move(poses(4.8)).passed);
  EXPECT_FALSE(race.move(poses(4.6)).passed);
  EXPECT_EQ(race.move(poses(4.8)).passes, 1);
  EXPECT_FALSE(race.move(poses(-1)).passed);
  const Figures figures = race.move(poses(9));
  EXPECT_EQ(figures.passes, 2);
  EXPECT_DOUBLE_EQ(figures.attacker_lead_share, 5.0 / 6);
  ASSERT_EQ(race.events.size(), 2);
  EXPECT_EQ(race.events[0].kind, Event::Kind::kPass);
  EXPECT_EQ(race.events[0].step, 2);
}

TEST(CircuitReferee, AnOpenRoadFinishesBeforeItsRunOff) {
  Staged race(straight_road(2000), {CarState{1600}, CarState{1700}}, {1600, 1700});
  EXPECT_FALSE(race.referee.over());
  race.move({CarState{1620}, CarState{1720}});
  EXPECT_TRUE(race.referee.over());
  EXPECT_FALSE(race.move({CarState{1730}, CarState{1730}}).contact);
}

}  // namespace
}  // namespace vecgame::test
