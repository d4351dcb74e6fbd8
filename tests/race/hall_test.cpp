// The walls of a map, as the referee, the lidar and the scan matcher each see them.

#include <gtest/gtest.h>

#include "io/track_file.hpp"
#include "race/circuit/bodies.hpp"
#include "race/circuit/hard_road.hpp"
#include "race/lidar.hpp"
#include "reference/lidar.hpp"
#include "support/allocation_guard.hpp"
#include "support/roads.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame::test {
namespace {

/// Its first straight runs along the x axis, between walls at y = -1.1 and 1.025.
const Track& horseshoe() {
  static const Track kTrack = detail::read_track("hall-horseshoe").track;
  return kTrack;
}

/// From a car that stands.
std::vector<float> ranges_at(const detail::Lidar& lidar, const CarState& own,
                             std::span<const Obstacle> boxes = {}) {
  std::vector<detail::Lidar::Target> targets;
  for (const Obstacle& box : boxes) targets.push_back({box});
  detail::Random random;
  return lidar.ranges({{own}, 1}, targets, {}, random);
}

TEST(Walls, TheRefereeMeasuresToTheCells) {
  const auto gap = [](CarState pose) {
    return detail::gap_to_walls(*horseshoe().walls(), kModelCar, pose, 1);
  };
  EXPECT_NEAR(gap({0, -0.5}), 0.6 - kModelCar.width / 2, 1e-6);
  EXPECT_NEAR(gap({0, -0.5, kPi / 2}), 0.6 - kModelCar.length / 2, 1e-6);
  EXPECT_LT(gap({0, -0.96}), 0);
  EXPECT_GT(gap({-5.8, 5.5}), 0)
      << "a corner of the room, which the centre line's widths leave out";
}

TEST(Walls, AndBoxesBlockTheLidar) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 7);
  const Obstacle box{2, 0, 0.4, 0.4}, hidden{0, 2, 0.4, 0.4};
  const std::vector<float> ranges = ranges_at(lidar, {}, std::array{box, hidden});
  EXPECT_NEAR(ranges[1], 1.1, 0.01);
  EXPECT_NEAR(ranges[3], 1.8 - lidar.mount().x, 1e-4);
  EXPECT_NEAR(ranges[5], 1.025, 0.03);
}

TEST(ScanMatcher, FindsThePoseFromARoughGuessAndNamesAFaultyLidar) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 1080);
  ScanMatcher matcher(horseshoe(), kModelCar, lidar.mount());
  const CarState truth{4.6, 0.3, 0.5};
  std::vector<float> ranges = ranges_at(lidar, truth);
  const auto match = [&](double by) {
    return matcher.match(lidar.scan(ranges), truth.x + by, truth.y - by, truth.heading + by / 2);
  };
  for (const double by : {0.0, 0.1, -0.4}) {
    const AllocationGuard guard;
    const ScanFit fit = match(by);
    const std::size_t allocations = guard.allocations();
    EXPECT_EQ(allocations, 0);
    EXPECT_EQ(fit.verdict, ScanVerdict::kFits);
    EXPECT_LT(std::hypot(fit.x - truth.x, fit.y - truth.y), 0.01) << by;
    EXPECT_NEAR(fit.heading, truth.heading, 0.005) << by;
  }
  EXPECT_EQ(matcher.match(lidar.scan(ranges), -5.3, 3, 2).verdict, ScanVerdict::kMismatch);
  std::ranges::reverse(ranges);
  EXPECT_NE(match(0).verdict, ScanVerdict::kFits);
  for (const float dead : {INFINITY, -INFINITY, 0.0F, 1500.0F}) {
    std::ranges::fill(ranges, dead);
    EXPECT_EQ(match(0).verdict, ScanVerdict::kBlind) << dead;
  }
  EXPECT_EQ(ScanMatcher(horseshoe(), kModelCar, {.walls = false})
                .match(lidar.scan(ranges), 0, 0, 0)
                .verdict,
            ScanVerdict::kUnchecked);
}

TEST(ScanMatcher, KnowsThatACorridorSaysNothingAlongIt) {
  const Track corridor = straight_road(100, 2);
  const detail::Lidar lidar(corridor, kModelCar, 1080);
  const ScanFit fit = ScanMatcher(corridor, kModelCar, lidar.mount())
                          .match(lidar.scan(ranges_at(lidar, {50, 0.3})), 51, 0.2, 0);
  EXPECT_NEAR(fit.y, 0.3, 0.01);
  EXPECT_NEAR(std::sin(fit.weak_axis), 0, 0.01);
  EXPECT_GT(fit.weak_error, 50 * fit.strong_error);
}

TEST(ScanMatcher, PlacesEachBeamWhereTheCarThenWasWhicheverWayTheLidarTurns) {
  constexpr double kSpeed = 5, kYawRate = 2, kDuration = 0.075;
  const detail::Lidar lidar(horseshoe(), kModelCar, 360);
  std::deque<CarState> past = {{4.3, 0.2, 0.4}};
  while (past.size() < 76) {
    const auto [x, y, heading, speed, steering] = past.back();
    past.push_back({x + 0.001 * kSpeed * std::cos(heading), y + 0.001 * kSpeed * std::sin(heading),
                    heading + 0.001 * kYawRate});
  }
  Detector detector(horseshoe(), kModelCar, lidar.mount());
  detail::Random random;
  for (const bool reversed : {false, true}) {
    const std::vector<float> ranges =
        lidar.ranges({past, 0.001, kDuration}, {}, {.reversed = reversed}, random);
    const Scan scan = lidar.scan(ranges, kDuration);
    const ScanFit fit = ScanMatcher(horseshoe(), kModelCar, lidar.mount())
                            .match(scan, 4.35, 0.15, 0.42, kSpeed, kYawRate);
    EXPECT_LT(std::hypot(fit.x - 4.3, fit.y - 0.2), 0.015) << reversed;
    EXPECT_NEAR(fit.heading, 0.4, 0.005) << reversed;
    EXPECT_GT(fit.share, 0.97) << reversed;
    const Sighting seen = detector.detect(scan, 4.3, 0.2, 0.4, kSpeed, kYawRate);
    EXPECT_EQ(seen.cars.size() + seen.obstacles.size(), 0) << reversed;
    detector.detect(lidar.scan(ranges), 4.3, 0.2, 0.4);
    EXPECT_GT(std::hypot(detector.fit().x - 4.3, detector.fit().y - 0.2), 0.1)
        << "taken for an instant";
  }
}

TEST(Detector, TakesNoBeamsThatGrazeTheOwnCarsPostsForACar) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 1080);
  Detector detector(horseshoe(), kModelCar, lidar.mount());
  const Obstacle alongside{0.1, 0.5, kModelCar.length, kModelCar.width};
  for (const int grazing : {4, 10, 20}) {
    for (const std::size_t cars : {0, 1}) {
      std::vector<float> ranges = ranges_at(lidar, {}, {&alongside, cars});
      for (int k = 0; k < 1080; ++k) {
        const int aside = std::min(std::abs(k - 990), std::abs(k - 80)) - 15;
        const float share =
            std::clamp(static_cast<float>(aside) / static_cast<float>(grazing), 0.0F, 1.0F);
        ranges[k] = std::lerp(0.09F, ranges[k], share * share);
      }
      const Sighting seen = detector.detect(lidar.scan(ranges), 0, 0, 0);
      EXPECT_EQ(seen.cars.size() + seen.obstacles.size(), cars) << grazing;
    }
  }
}

TEST(Detector, DropsEchoesOfTheOwnBody) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 1080);
  const std::array posts = {Obstacle{0.25, 0.1, 0.02, 0.02}, Obstacle{0.05, -0.14, 0.02, 0.02}};
  EXPECT_TRUE(Detector(horseshoe(), kModelCar, lidar.mount())
                  .detect(lidar.scan(ranges_at(lidar, {}, posts)), 0, 0, 0)
                  .cars.empty());
}

/// A pilot in a car that stands, which is shown a lidar's scans of whatever road it is really on.
struct StandingPilot {
  StandingPilot(const Track& map, bool localises)
      : pilot(map, kModelCar, settings(localises)),
        detector(map, kModelCar, {.x = 0.19 * kModelCar.length}) {
    pilot.set_speed_limit(0);
  }

  static PilotSettings settings(bool localises) {
    PilotSettings made(kModelCar, Chassis{.reverse_speed = 1});
    made.localise = localises;
    return made;
  }

  PilotStatus stand(const Track& road, const CarState& pose, std::span<const Obstacle> boxes = {},
                    int scans = 60) {
    const detail::Lidar lidar(road, kModelCar, 360);
    std::vector<float> ranges = ranges_at(lidar, pose, boxes);
    if (mirrored) std::ranges::reverse(ranges);
    const AllocationGuard guard;
    Command command;
    for (int scan = 0; scan < scans; ++scan, time += 0.025) {
      pilot.observe_motion(time, 0);
      pilot.observe_scan(time, lidar.scan(ranges), detector);
      command = pilot.command(time);
    }
    allocations += guard.allocations();
    return command.status;
  }

  double error(const CarState& truth) const {
    return detail::distance(detail::position(pilot.belief().own->state), detail::position(truth));
  }

  Pilot pilot;
  Detector detector;
  bool mirrored = false;
  double time = 0;
  std::size_t allocations = 0;
};

TEST(Pilot, FindsItselfWhereverItIsPutDownAndWhicheverWayItFaces) {
  StandingPilot car(horseshoe(), true);
  detail::Random random(1);
  int found = 0;
  for (int trial = 0; trial < 12; ++trial) {
    CarState pose =
        pose_on(horseshoe(), random.uniform(0, horseshoe().length()), random.uniform(-0.3, 0.3));
    pose.heading += random.uniform(-kPi, kPi);
    EXPECT_EQ(car.stand(horseshoe(), pose), PilotStatus::kHeld) << trial;
    found += car.error(pose) < 0.05;
    if (car.error(pose) < 0.05) continue;
    // Half way along the straight, it looks alike in both directions.
    car.pilot.set_speed_limit(5);
    EXPECT_EQ(car.stand(horseshoe(), pose, {}, 1), PilotStatus::kLocating) << trial;
    car.pilot.set_speed_limit(0);
  }
  EXPECT_GE(found, 11);
  EXPECT_EQ(car.allocations, 0);
}

TEST(Pilot, NamesAMirroredLidarWithOrWithoutAPoseEvenOnAStraight) {
  for (const bool localises : {false, true}) {
    for (const CarState& pose : {CarState{1.4, 0.02}, pose_on(horseshoe(), 9)}) {
      StandingPilot car(horseshoe(), localises);
      car.mirrored = true;
      if (!localises) car.pilot.observe_pose(0, pose.x, pose.y, pose.heading);
      car.stand(horseshoe(), pose, {}, localises ? 60 : 2);
      car.pilot.set_speed_limit(5);
      const PilotStatus status = car.stand(horseshoe(), pose, {}, 1);
      if (!localises || pose.x != 1.4)
        EXPECT_EQ(status, PilotStatus::kScanMirrored) << localises << " " << pose.x;
      else
        EXPECT_NE(status, PilotStatus::kOk);
    }
  }
}

TEST(Pilot, SaysLostOnAnotherRoadAndIsPutRightByAPose) {
  StandingPilot car(horseshoe(), true);
  car.pilot.observe_pose(0, 4.4, 0.5, 0.3);
  EXPECT_EQ(car.stand(horseshoe(), {4.6, 0.3, 0.5}, {}, 3), PilotStatus::kHeld);
  car.pilot.set_speed_limit(5);
  EXPECT_EQ(car.stand(straight_road(100, 0.9), {50, 0}), PilotStatus::kLost);
  car.pilot.observe_pose(car.time, -5.2, 3.2, 1.4);
  EXPECT_EQ(car.stand(horseshoe(), {-5.3, 3, 1.5}, {}, 40), PilotStatus::kRecovering);
  EXPECT_EQ(car.allocations, 0);
}

TEST(Pilot, DoesNotRaceWhereTwoPlacesLookAlikeUnlessItHasNotBeenMoved) {
  const Track oval(loop_points(300, 2, [](double angle) {
    return Point{7 * std::cos(angle), 4 * std::sin(angle)};
  }));
  const CarState pose = pose_on(oval, 3);
  StandingPilot put_down(oval, true);
  put_down.pilot.set_speed_limit(5);
  PilotStatus status = PilotStatus::kNoPose;
  while (put_down.time < 3 && (status == PilotStatus::kNoPose || status == PilotStatus::kLost))
    status = put_down.stand(oval, pose, {}, 1);
  EXPECT_EQ(status, PilotStatus::kLocating);

  StandingPilot covered(oval, true);
  covered.pilot.observe_pose(0, pose.x, pose.y, pose.heading);
  covered.stand(oval, pose);
  const Obstacle hand{pose.x, pose.y, 1, 1};
  covered.stand(oval, pose, {&hand, 1});
  covered.stand(oval, pose);
  covered.pilot.set_speed_limit(5);
  EXPECT_EQ(covered.stand(oval, pose, {}, 3), PilotStatus::kOk);
}

TEST(LiveMap, SaysWhereAWallHasMovedAndForgetsItOnceItIsBack) {
  const CarState pose = pose_on(horseshoe(), 0.05 * horseshoe().length() - 1.5);
  for (const double depth : {0.2, -0.2}) {
    StandingPilot car(horseshoe(), true);
    car.pilot.observe_pose(0, pose.x, pose.y, pose.heading);
    car.stand(detail::true_track(horseshoe(), kModelCar, {.place = 0.05, .wall = depth}), pose);
    ASSERT_EQ(car.pilot.health().moved_walls.size(), 1) << depth;
    const MovedWall found = car.pilot.health().moved_walls[0];
    EXPECT_NEAR(found.depth, depth, 0.06);
    EXPECT_NEAR(horseshoe().project({found.x, found.y}, 1).s, 0.05 * horseshoe().length(), 0.7);
    EXPECT_TRUE(car.pilot.belief().others.empty());
    car.stand(horseshoe(), pose, {}, 10);
    EXPECT_TRUE(car.pilot.health().moved_walls.empty()) << depth;
    EXPECT_EQ(car.allocations, 0);
  }
}

TEST(LiveMap, IsKeptWhereAScanWouldLookTheSameInAMirror) {
  const auto corridor = [](double narrowest) {
    std::vector<TrackPoint> points;
    for (int k = 0; k <= 200; ++k) {
      const double half = k >= 52 && k <= 57 ? narrowest : 1;
      points.push_back({0.2 * k, 0, half, half});
    }
    return Track(points, false);
  };
  const Track map = corridor(1);
  const detail::PlainLidar lidar(corridor(0.85), 10, {10, 0}, {}, {});
  Pilot pilot(map, kModelCar, Chassis{});
  Detector detector(map, kModelCar);
  pilot.set_speed_limit(0);
  for (int k = 0; k < 20; ++k) {
    pilot.observe_pose(0.025 * k, 10, 0, 0);
    pilot.observe_scan(0.025 * k, lidar.scan(), detector);
    pilot.command(0.025 * k);
  }
  ASSERT_EQ(pilot.health().moved_walls.size(), 1);  // The two sides are within one stretch.
  EXPECT_NEAR(pilot.health().moved_walls[0].depth, 0.15, 0.05);
}

TEST(LiveMap, TakesNoCarForAWallHoweverLongItStandsByOne) {
  for (const double size : {0.12, kModelCar.width}) {
    StandingPilot car(horseshoe(), true);
    car.pilot.observe_pose(0, -1, 0, 0);
    const Obstacle parked{1, -0.92, size * 1.8, size};
    car.stand(horseshoe(), {-1, 0}, {&parked, 1});
    EXPECT_TRUE(car.pilot.health().moved_walls.empty()) << size;
    EXPECT_EQ(car.pilot.belief().others.size(), 1) << size;
  }
}

}  // namespace
}  // namespace vecgame::test
