// The walls of a map, as the referee, the lidar and the scan matcher each see them.

#include <gtest/gtest.h>

#include "io/track_file.hpp"
#include "race/circuit/bodies.hpp"
#include "race/lidar.hpp"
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
  const std::vector<float> ranges = lidar.ranges({}, std::array{box, hidden});
  EXPECT_NEAR(ranges[1], 1.1, 0.01);
  EXPECT_NEAR(ranges[3], 1.8 - lidar.mount().x, 1e-4);
  EXPECT_NEAR(ranges[5], 1.025, 0.03);
}

TEST(ScanMatcher, FindsThePoseFromARoughGuessAndNamesAFaultyLidar) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 1080);
  ScanMatcher matcher(horseshoe(), kModelCar, lidar.mount());
  const CarState truth{4.6, 0.3, 0.5};
  std::vector<float> ranges = lidar.ranges(truth, {});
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
                          .match(lidar.scan(lidar.ranges({50, 0.3}, {})), 51, 0.2, 0);
  EXPECT_NEAR(fit.y, 0.3, 0.01);
  EXPECT_NEAR(std::sin(fit.weak_axis), 0, 0.01);
  EXPECT_GT(fit.weak_error, 50 * fit.strong_error);
}

TEST(Detector, DropsEchoesOfTheOwnBody) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 1080);
  const std::array posts = {Obstacle{0.25, 0.1, 0.02, 0.02}, Obstacle{0.05, -0.14, 0.02, 0.02}};
  EXPECT_TRUE(Detector(horseshoe(), kModelCar, lidar.mount())
                  .detect(lidar.scan(lidar.ranges({}, posts)), 0, 0, 0)
                  .cars.empty());
}

TEST(Pilot, LocalisesSaysWhenItIsLostAndIsPutRightByAPose) {
  const detail::Lidar lidar(horseshoe(), kModelCar, 360);
  PilotSettings settings(kModelCar, Chassis{.reverse_speed = 1});
  settings.localise = true;
  Pilot pilot(horseshoe(), kModelCar, settings);
  Detector detector(horseshoe(), kModelCar, lidar.mount());
  pilot.set_speed_limit(0);
  int step = 0;
  std::size_t allocations = 0;
  const auto stand_at = [&](const CarState& pose) {
    const std::vector<float> ranges = lidar.ranges(pose, {});
    const AllocationGuard guard;
    Command command;
    for (const int last = step + 40; step < last; ++step) {
      pilot.observe_scan(0.025 * step, lidar.scan(ranges), detector);
      command = pilot.command(0.025 * step);
    }
    allocations += guard.allocations();
    return command.status;
  };
  pilot.observe_pose(0, 4.4, 0.5, 0.3);
  EXPECT_EQ(stand_at({4.6, 0.3, 0.5}), PilotStatus::kHeld);
  EXPECT_NEAR(pilot.belief().own->state.x, 4.6, 0.02);
  EXPECT_EQ(stand_at({-5.3, 3, -1.5}), PilotStatus::kLost);
  pilot.observe_pose(0.025 * step, -5.2, 3.2, 1.4);
  pilot.set_speed_limit(5);
  EXPECT_EQ(stand_at({-5.3, 3, 1.5}), PilotStatus::kRecovering);
  EXPECT_EQ(allocations, 0);
}

}  // namespace
}  // namespace vecgame::test
