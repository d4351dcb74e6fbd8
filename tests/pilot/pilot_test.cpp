#include <gmock/gmock.h>

#include "pilot/rig.hpp"
#include "support/allocation_guard.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

using ::testing::HasSubstr;

void expect_a_fast_lap(Rig rig, const std::optional<Chassis>& told = Chassis{}) {
  Pilot pilot(rig.track, kModelCar, told);
  rig.run(pilot, 15);
  EXPECT_TRUE(rig.stayed_on_road()) << rig.widest;
  EXPECT_GT(rig.s, rig.track.length());
}

TEST(Pilot, LapsFromSpeedAndSteeringAlone) { expect_a_fast_lap(Rig()); }

TEST(Pilot, LapsWithNoChassisOrWithWrongTyres) {
  expect_a_fast_lap(Rig(), std::nullopt);
  for (const double factor : {0.7, 1.3}) {
    Rig rig;
    rig.chassis.front_stiffness *= factor;
    rig.chassis.rear_stiffness *= factor;
    expect_a_fast_lap(rig);
  }
}

TEST(Pilot, LapsOnUnixTimeWithNoGyroAndFewCommands) {
  Rig rig;
  rig.epoch = 1.8e9;
  rig.motion = false;
  rig.steps_per_command = 4;
  expect_a_fast_lap(rig);
}

TEST(Pilot, TakesABendThatIsTighterThanItsTurningCircle) {
  std::vector<Point> line;
  for (const double side : {1.0, -1.0}) {
    for (int i = 0; i < 40; ++i) line.push_back({side * (0.15 * i - 3), -side * 0.6});
    for (int i = 0; i < 16; ++i)
      line.push_back(
          {side * (3 + 0.6 * std::sin(kPi * i / 16)), -side * 0.6 * std::cos(kPi * i / 16)});
  }
  std::vector<TrackPoint> points = with_width(line, 1);
  for (TrackPoint& point : points) point.right = 0.9;
  Rig rig(Track(points), 2);
  Pilot pilot(rig.track, kModelCar, Chassis{});
  rig.run(pilot, 15);
  EXPECT_LT(rig.widest, 0.9 - kModelCar.width / 2);
  EXPECT_GT(rig.s, 1.5 * rig.track.length());
}

TEST(Pilot, GetsRoundACarThatStandsCloseAhead) {
  for (const double gap : {0.9, 1.5, 6.0}) {
    Rig rig(straight_road(60, 2.2), 2);
    const double ahead = 2 + kModelCar.length + gap;
    rig.others = {{ahead, 0}};
    Pilot pilot(rig.track, kModelCar, Chassis{});
    for (int k = 0; k < 600; ++k) {
      rig.step(pilot);
      ASSERT_TRUE(std::abs(rig.car().x - ahead) > kModelCar.length ||
                  std::abs(rig.car().y) > kModelCar.width)
          << gap;
    }
    EXPECT_GT(rig.s, 15) << gap;
    EXPECT_TRUE(rig.stayed_on_road());
  }
}

TEST(Pilot, ThreadsAGapOfTwoWidthsWhereverItIs) {
  for (const double middle : {-0.75, -0.3, 0.1, 0.55}) {
    Rig rig(straight_road(60, 2.2), 2);
    const double half = kModelCar.width;
    const Obstacle walls[] = {{20, middle + half + 1, 0.5, 2}, {20, middle - half - 1, 0.5, 2}};
    Pilot pilot(rig.track, kModelCar, Chassis{});
    pilot.set_obstacles(walls);
    for (int k = 0; k < 1000; ++k) {
      rig.step(pilot);
      if (std::abs(rig.car().x - 20) > 0.25 + kModelCar.length / 2) continue;
      ASSERT_LT(std::abs(rig.car().y - middle), half / 2) << middle;
    }
    EXPECT_GT(rig.s, 25) << middle;
  }
}

TEST(Pilot, StopsOnTheRoadWhenPosesStopAndGoesOnWhenTheyReturn) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  EXPECT_EQ(pilot.command(0).status, PilotStatus::kNoPose);
  rig.run(pilot, 4);
  rig.poses = false;
  rig.run(pilot, 3);
  EXPECT_EQ(rig.command.status, PilotStatus::kStalePose);
  EXPECT_LT(rig.car().speed, 0.01);
  EXPECT_EQ(rig.command.speed, 0);
  rig.poses = true;
  rig.run(pilot, 3);
  EXPECT_GT(rig.car().speed, 3);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Pilot, StopsWhenDetectionsStopComing) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar);
  rig.run(pilot, 1);
  rig.poses = false;
  for (int k = 0; k < 100; ++k) {
    rig.send_pose(pilot, 0);
    rig.step(pilot);
  }
  EXPECT_EQ(rig.command.status, PilotStatus::kStaleDetections);
}

TEST(Pilot, BrakesForAnyAbsurdReadingAndRecovers) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  rig.run(pilot, 2);
  for (const double absurd : {double{NAN}, double{INFINITY}, -1e300, 1e12}) {
    for (int field = 0; field < 10; ++field) {
      const auto value = [&](int k, double good) { return k == field ? absurd : good; };
      const DynamicState car = rig.car();
      const double now = rig.now() - 0.001;
      pilot.observe_pose(value(0, now), value(1, car.x), value(2, car.y), value(3, car.heading),
                         value(4, car.speed));
      pilot.observe_motion(now, value(5, car.speed), value(6, car.yaw_rate));
      const Detection seen{value(7, 500), 500, 0, value(8, 1)};
      pilot.observe_others(now, {&seen, 1});
      const Command command = pilot.command(value(9, now));
      ASSERT_EQ(command.status, PilotStatus::kInvalidInput) << field;
      ASSERT_LT(command.acceleration, 0);
      ASSERT_LE(std::abs(command.steering), kModelCar.max_steering);
      rig.run(pilot, 0.2);
      ASSERT_LE(rig.command.status, PilotStatus::kOverLimit) << field;
    }
  }
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Pilot, SurvivesAGlitchAndAReadingOnAnotherClock) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  rig.run(pilot, 3);
  pilot.observe_pose(rig.now() - 0.03, rig.car().x + 5, rig.car().y, 0);
  pilot.observe_pose(1.8e9, 0, 0, 0);
  pilot.observe_others(1.8e9, {});
  rig.run(pilot, 5);
  EXPECT_LE(rig.command.status, PilotStatus::kOverLimit);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Pilot, StopsFarOffTheTrack) {
  Pilot pilot(winding_loop(), kModelCar);
  pilot.observe_pose(0, 0, 0, 0, 2);
  const Command command = pilot.command(0);
  EXPECT_EQ(command.status, PilotStatus::kOffTrack);
  EXPECT_LT(command.speed, 2);
}

TEST(Pilot, StopsWhenACriticThrows) {
  Rig rig;
  PilotSettings settings(kModelCar);
  settings.planner.objectives = {{"faulty", [&](auto&&...) {
                                    if (rig.now() > 2) throw std::runtime_error("the user's own");
                                  }}};
  Pilot pilot(rig.track, kModelCar, settings);
  rig.run(pilot, 5);
  EXPECT_EQ(rig.command.status, PilotStatus::kInvalidCost);
  EXPECT_LT(rig.car().speed, 0.01);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Pilot, KeepsToASpeedLimit) {
  Rig rig;
  Pilot pilot(rig.track, kModelCar, Chassis{});
  pilot.set_speed_limit(1.5);
  rig.run(pilot, 4);
  EXPECT_NEAR(rig.car().speed, 1.5, 0.1);
}

TEST(Pilot, AllocatesNothingAfterSetUp) {
  Rig rig;
  const CarState parked = pose_on(rig.track, 12);
  rig.others = {{parked.x, parked.y}, {parked.x + 3, parked.y, 0, 1}};
  for (int k = 0; k < 20; ++k) rig.others.push_back({parked.x - 0.7 * k, parked.y + 2});
  Pilot pilot(rig.track, kModelCar);
  const Obstacle box{parked.x + 1, parked.y + 1, 0.3, 0.3};
  pilot.set_obstacles({&box, 1});
  const AllocationGuard guard;
  pilot.observe_obstacles(0, {&box, 1});
  rig.run(pilot, 6);
  pilot.reset();
  rig.run(pilot, 1);
  const std::size_t allocations = guard.allocations();
  EXPECT_EQ(allocations, 0);
}

TEST(Pilot, AfterAResetDrivesAsANewOneDoes) {
  Rig first, second;
  const CarState parked = pose_on(first.track, 12);
  first.others = second.others = {{parked.x, parked.y}};
  Pilot pilot(first.track, kModelCar);
  first.run(pilot, 4);
  pilot.reset();
  second.run(pilot, 4);
  EXPECT_EQ(first.car().x, second.car().x);
}

TEST(Pilot, RefusesBadSettingsByName) {
  const auto refusal = [](const auto& change) -> std::string {
    PilotSettings settings(kModelCar);
    change(settings);
    try {
      const Pilot pilot(winding_loop(), kModelCar, settings);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  };
  EXPECT_THAT(refusal([](auto& s) { s.timeout = 0; }), HasSubstr("timeout must be from"));
  EXPECT_THAT(refusal([](auto& s) { s.noise.heading = NAN; }), HasSubstr("noise.heading"));
  EXPECT_THAT(refusal([](auto& s) { s.planner.chassis->mass = -1; }), HasSubstr("chassis.mass"));
  EXPECT_THAT(refusal([](auto& s) { s.planner.allowance = 11; }), HasSubstr("allowance"));
  EXPECT_THAT(refusal([](auto& s) { s.planner.guard.reaction = -1; }), HasSubstr("guard.reaction"));
}

}  // namespace
}  // namespace vecgame::test
