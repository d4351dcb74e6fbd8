// A stop, and a speed limit, hold whatever the sensors say.

#include <gtest/gtest.h>

#include "pilot/rig.hpp"

namespace vecgame::test {
namespace {

enum class Cause { kLimit, kLostPose, kFrozenPose };

/// From 6 m/s on a floor with a grip of 5.
void expect_a_stop(Cause cause, std::optional<double> wheel_scale, PilotStatus status) {
  Rig rig(straight_road(200, 2.2), 2);
  rig.body.grip = 5;
  rig.body.top_speed = 6;
  rig.chassis.friction = 5 / 9.81;
  rig.motion = wheel_scale.has_value();
  rig.wheel_scale = wheel_scale.value_or(1);
  Pilot pilot(rig.track, rig.body, rig.chassis);
  rig.run(pilot, 4);
  ASSERT_GT(rig.car().speed, 5.7);
  const double from = rig.s;
  if (cause == Cause::kLimit) pilot.set_speed_limit(0);
  rig.poses = cause != Cause::kLostPose;
  if (cause == Cause::kFrozenPose) rig.frozen = rig.past[8];
  rig.run(pilot, 5);
  EXPECT_LT(rig.car().speed, 0.01);
  EXPECT_LT(rig.s - from, 12);
  EXPECT_EQ(rig.command.status, status);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Stops, HoldWhateverTheWheelsRead) {
  for (const std::optional<double> scale : {std::optional(0.85), {1.12}, {}}) {
    SCOPED_TRACE(scale.value_or(0));
    expect_a_stop(Cause::kLimit, scale, PilotStatus::kHeld);
    expect_a_stop(Cause::kLostPose, scale, PilotStatus::kStalePose);
    expect_a_stop(Cause::kFrozenPose, scale, PilotStatus::kFrozenPose);
  }
}

TEST(Stops, ASlowCarWithNoWheelsDoesNotDriveOnBehindAFrozenPose) {
  Rig rig(straight_road(200, 2.2), 2);
  rig.motion = false;
  Pilot pilot(rig.track, rig.body, rig.chassis);
  pilot.set_speed_limit(1.5);
  rig.run(pilot, 2);
  rig.frozen = rig.past[8];
  for (int k = 0; k < 500; ++k) {
    rig.step(pilot);
    ASSERT_LE(rig.command.speed, 1.5);
  }
  EXPECT_EQ(rig.command.status, PilotStatus::kFrozenPose);
  EXPECT_LT(rig.s, 9);
  rig.frozen.reset();
  rig.run(pilot, 2);
  EXPECT_GT(rig.car().speed, 1);
}

TEST(Stops, NeverSpinTheCarWhereverInABendTheyBegin) {
  Rig lapping;
  Pilot pilot(lapping.track, kModelCar, Chassis{});
  for (int trial = 0; trial < 8; ++trial) {
    pilot.set_speed_limit(kNoLimit);
    lapping.run(pilot, 2.5 + 0.13 * trial);
    pilot.set_speed_limit(0);
    for (int k = 0; k < 200; ++k) {
      lapping.step(pilot);
      ASSERT_LT(std::abs(lapping.car().slip), 0.3) << trial;
    }
    ASSERT_LT(lapping.car().speed, 0.05) << trial;
  }
  EXPECT_TRUE(lapping.stayed_on_road());
}

TEST(Health, TheTrackingErrorIsTheTrueOne) {
  Rig rig(straight_road(200, 4), 2);
  Pilot pilot(rig.track, rig.body, rig.chassis);
  rig.run(pilot, 2);
  double most = 0;
  for (int k = 0; k < 50; ++k) {
    if (k < 25) rig.past[0].y += 0.02;  // It is pushed aside by half a metre.
    rig.step(pilot);
    most = std::max(most, pilot.belief().tracking_error);
  }
  EXPECT_GT(most, 0.3);
}

TEST(Statuses, ACarThatIsHeldByHandSaysThatItIsNotMoving) {
  Rig rig;
  Pilot pilot(rig.track, rig.body, rig.chassis);
  const DynamicState start = rig.car();
  for (int k = 0; k < 200; ++k) rig.step(pilot), rig.past[0] = start;
  EXPECT_EQ(rig.command.status, PilotStatus::kNotMoving);
  rig.run(pilot, 3);
  EXPECT_GT(rig.s, 6);
  EXPECT_TRUE(rig.stayed_on_road());
}

TEST(Statuses, ABlockedRoadAndAWrongWayAreNamed) {
  Rig rig(straight_road(60, 2.2), 2);
  Pilot pilot(rig.track, rig.body, rig.chassis);
  const Obstacle wall{8, 0, 0.3, 3};
  pilot.set_obstacles({&wall, 1});
  rig.run(pilot, 7);
  EXPECT_EQ(rig.command.status, PilotStatus::kBlocked);
  pilot.set_obstacles({});
  rig.run(pilot, 2);
  EXPECT_GT(rig.s, 9);

  Rig turned(straight_road(60, 2.2), 20);
  turned.past.fill({20, 0, kPi});
  pilot.reset();
  turned.run(pilot, 2);
  EXPECT_EQ(turned.command.status, PilotStatus::kStuck);
  EXPECT_NEAR(turned.car().x, 20, 0.05);
  EXPECT_NE(advice_on(PilotStatus::kStuck).find("reverse_speed"), std::string_view::npos);
}

TEST(Health, WheelScaleGyroBiasAndTrimAreLearntAndOutlastAJump) {
  Rig rig;
  rig.wheel_scale = -1.08;
  rig.gyro_bias = 0.1;
  rig.trim = 0.03;
  Pilot pilot(rig.track, rig.body, rig.chassis);
  rig.run(pilot, 10);
  EXPECT_TRUE(rig.stayed_on_road());
  for (int k = 1; k <= 3; ++k) pilot.observe_pose(rig.now() + 0.001 * k, 9, 2.0 * k, 0);
  pilot.command(rig.now() + 0.005);
  EXPECT_NEAR(pilot.belief().own->state.y, 6, 0.1);
  EXPECT_NEAR(pilot.health().wheel_scale, -1.08, 0.015);
  EXPECT_NEAR(pilot.health().gyro_bias, 0.1, 0.04);
  EXPECT_NEAR(pilot.health().steering_offset, 0.03, 0.012);
}

}  // namespace
}  // namespace vecgame::test
