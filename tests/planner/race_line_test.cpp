#include <gmock/gmock.h>

#include "planner/chase.hpp"
#include "world/plane.hpp"

namespace vecgame::test {
namespace {

using detail::between;
using detail::position;
using ::testing::HasSubstr;

/// Two straights, joined by half circles that are tighter than the model car can turn.
Track paper_clip() {
  std::vector<Point> line;
  for (const double side : {1.0, -1.0}) {
    for (int i = 0; i < 60; ++i) line.push_back({side * (0.15 * i - 4.5), -side * 0.6});
    for (int i = 0; i < 16; ++i)
      line.push_back(
          {side * (4.5 + 0.6 * std::sin(kPi * i / 16)), -side * 0.6 * std::cos(kPi * i / 16)});
  }
  std::vector<TrackPoint> points = with_width(line, 1);
  for (TrackPoint& point : points) point.right = 1;
  return Track(points);
}

double curvature_at(const RaceLine& line, std::size_t i) {
  const Point before = position(line[(i + line.size() - 1) % line.size()]),
              after = position(line[(i + 1) % line.size()]);
  return 2 *
         detail::turn_between(between(before, position(line[i])),
                              between(position(line[i]), after)) /
         detail::distance(before, after);
}

TEST(RaceLine, RoundACircleIsItsInsideAtTheLimitOfGrip) {
  const Car car;
  const Planner planner(Track(circle_points(60, 400)), car);
  const double radius = std::hypot(planner.race_line()[0].x, planner.race_line()[0].y);
  EXPECT_NEAR(radius, 55 + car.width / 2 + 0.5, 0.25);
  EXPECT_NEAR(planner.lap_time(), 2 * kPi * std::sqrt(radius / (0.9 * car.grip)), 0.05);
}

TEST(RaceLine, KeepsToTheLockTheGripTheBrakesAndTheRoad) {
  const Track track = paper_clip();
  const Planner planner(track, kModelCar, {.chassis = Chassis{.braking_limit = 3}});
  const RaceLine line = planner.race_line();
  EXPECT_TRUE(planner.line_notes().empty());
  double hardest = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const RacePoint &here = line[i], &next = line[(i + 1) % line.size()];
    const double pedal = (next.speed * next.speed - here.speed * here.speed) /
                         (2 * detail::distance(position(here), position(next)));
    hardest = std::max(hardest, std::hypot(pedal, here.speed * here.speed * curvature_at(line, i)));
    ASSERT_LT(std::abs(curvature_at(line, i)), path_curvature(kModelCar, kModelCar.max_steering));
    ASSERT_GT(pedal, -3);
    const double offset = track.project(position(here)).offset;
    ASSERT_GT(std::min(0.5 - offset, 1 + offset), kModelCar.width / 2 + 0.08);
  }
  EXPECT_LT(hardest, 0.9 * kModelCar.grip);
  EXPECT_GT(hardest, 0.75 * kModelCar.grip);
}

TEST(RaceLine, SaysWhereNoneCanBeDriven) {
  Car stiff = kModelCar;
  stiff.max_steering = 0.15;
  const Planner planner(paper_clip(), stiff);
  ASSERT_FALSE(planner.line_notes().empty());
  EXPECT_THAT(planner.line_notes()[0].message, HasSubstr("too narrow or too tight"));
  EXPECT_GT(std::abs(planner.line_notes()[0].where->x), 2);
}

TEST(RaceLine, GivenBackIsKept) {
  const Planner first(paper_clip(), kModelCar, {.chassis = Chassis{}});
  const Planner second(paper_clip(), kModelCar,
                       {.race_line = first.race_line(), .chassis = Chassis{}});
  EXPECT_NEAR(second.lap_time() / first.lap_time(), 1, 0.01);
  EXPECT_TRUE(second.line_notes().empty());
}

TEST(RaceLine, OfAUserIsChangedOnlyWhereItLeavesTheRoad) {
  RaceLine given;
  for (int i = 0; i < 400; ++i) {
    const double angle = 2 * kPi * i / 400,
                 radius = 200 + 5 * std::exp(-std::pow((angle - kPi) / 0.15, 2));
    given.push_back({radius * std::cos(angle), radius * std::sin(angle), 20});
  }
  const Planner planner(Track(circle_points(200, 800)), Car{}, {.race_line = given});
  for (const RacePoint& point : planner.race_line()) {
    const double radius = std::hypot(point.x, point.y);
    ASSERT_LT(radius, 204);
    ASSERT_NEAR(radius, 200, point.x > 0 ? 0.1 : 4);
    ASSERT_NEAR(point.speed, 20, 1e-9);
  }
  ASSERT_EQ(planner.line_notes().size(), 1);
  EXPECT_THAT(planner.line_notes()[0].message, HasSubstr("was moved by"));
  EXPECT_LT(planner.line_notes()[0].where->x, -195);
}

}  // namespace
}  // namespace vecgame::test
