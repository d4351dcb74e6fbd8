#include "vecgame/estimation/detector.hpp"

#include <gtest/gtest.h>

#include "pilot/rig.hpp"
#include "reference/lidar.hpp"
#include "support/allocation_guard.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

Obstacle car_box(const Track& track, double s, double offset, double turn = 0) {
  const TrackSample at = track.at(s);
  return {at.x - offset * std::sin(at.heading), at.y + offset * std::cos(at.heading),
          kModelCar.length, kModelCar.width, at.heading + turn};
}

TEST(Detector, FindsTheCentreOfACarFromItsBackOrItsSide) {
  const Track track = winding_loop();
  const DetectorSettings mount{.x = 0.2, .y = -0.05, .heading = 0.3};
  Detector detector(track, kModelCar, mount);
  detail::Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const double s = random.uniform(0, track.length());
    const Obstacle own = car_box(track, s, random.uniform(-0.3, 0.3));
    const Obstacle other = car_box(track, s + random.uniform(1.2, 2.6), random.uniform(-0.6, 0.6),
                                   random.uniform(-0.3, 0.3));
    detail::PlainLidar lidar(track, s, {own.x, own.y, own.heading}, mount, {&other, 1});
    for (std::size_t k = 0; k < lidar.ranges.size(); k += 7)
      lidar.ranges[k] = k % 2 == 0 ? NAN : INFINITY;
    const Sighting seen = detector.detect(lidar.scan(), own.x, own.y, own.heading);
    ASSERT_EQ(seen.cars.size(), 1) << trial;
    EXPECT_LT(std::hypot(seen.cars[0].x - other.x, seen.cars[0].y - other.y), 0.1) << trial;
    EXPECT_TRUE(seen.obstacles.empty());
  }
}

TEST(Detector, TakesASmallBoxForTheBackOfAWholeCar) {
  const Track track = straight_road(60, 2.2);
  Detector detector(track, kModelCar);
  for (const Point centre : {Point{13, 0}, {11.5, 0.5}, {10.2, -0.5}}) {
    const Obstacle box{centre.x - 0.23, centre.y, 0.12, 0.12};
    const Sighting seen =
        detector.detect(detail::PlainLidar(track, 10, {10, 0}, {}, {&box, 1}).scan(), 10, 0, 0);
    ASSERT_EQ(seen.cars.size(), 1) << centre.x;
    EXPECT_LT(std::hypot(seen.cars[0].x - centre.x, seen.cars[0].y - centre.y), 0.08) << centre.x;
  }
}

TEST(Detector, SeesACarAsSoonAsItsNoseEntersTheView) {
  const Track track = straight_road(60, 2.2);
  const Obstacle car{9.3, 0.45, kModelCar.length, kModelCar.width};
  const detail::PlainLidar lidar(track, 10, {10, 0}, {}, {&car, 1});
  Detector detector(track, kModelCar);
  const Sighting seen = detector.detect(lidar.scan(), 10, 0, 0);
  ASSERT_EQ(seen.cars.size(), 1);
  EXPECT_LT(std::hypot(seen.cars[0].x - car.x, seen.cars[0].y - car.y), 0.15);
}

TEST(Detector, TakesNoWallForACarWhenThePoseIsOff) {
  const Track track = winding_loop();
  Detector detector(track, kModelCar);
  detail::Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const double s = random.uniform(0, track.length());
    const Obstacle own = car_box(track, s, random.uniform(-0.8, 0.8));
    const detail::PlainLidar lidar(track, s, {own.x, own.y, own.heading}, {}, {});
    const Sighting seen =
        detector.detect(lidar.scan(), own.x + random.normal(0.05), own.y + random.normal(0.05),
                        own.heading + random.normal(0.015));
    EXPECT_EQ(seen.cars.size() + seen.obstacles.size(), 0) << trial;
  }
}

TEST(Detector, GivesABarrierAsObstaclesAndAllocatesNothing) {
  const Track track = straight_road(60, 2.2);
  const Obstacle barrier{14, 0, 0.2, 3};
  const detail::PlainLidar lidar(track, 10, {10, 0}, {}, {&barrier, 1});
  Detector detector(track, kModelCar);
  const AllocationGuard guard;
  const Sighting seen = detector.detect(lidar.scan(), 10, 0, 0);
  const std::size_t allocations = guard.allocations();
  EXPECT_EQ(allocations, 0);
  double covered = 0;
  for (const Obstacle& piece : seen.obstacles) {
    EXPECT_NEAR(piece.x, 13.9, 0.02);
    covered += piece.length;
  }
  EXPECT_GT(covered, 2.2 - 1.5 * kModelCar.width);
}

TEST(Detector, ABlindLidarStopsThePilot) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar);
  Detector detector(rig.track, kModelCar);
  const std::vector<float> ranges(100, NAN);
  EXPECT_FALSE(detector.detect({{}, 0, 0.01}, 0, 0, 0).usable);
  pilot.observe_pose(0, rig.car().x, rig.car().y, rig.car().heading);
  pilot.observe_scan(0, {ranges, -1, 0.02}, detector);
  EXPECT_EQ(pilot.command(0).status, PilotStatus::kStaleDetections);
  EXPECT_THROW(Detector(rig.track, kModelCar, {.margin = -1}), InputError);
}

}  // namespace
}  // namespace vecgame::test
