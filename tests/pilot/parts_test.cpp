#include <gtest/gtest.h>

#include "pilot/rig.hpp"

namespace vecgame::test {
namespace {

constexpr double kTick = 0.01;

Control weave(int step) { return {0, 0.15 * std::sin(0.04 * step)}; }

std::vector<DynamicState> weaving_car(const Chassis& chassis, int steps) {
  std::vector<DynamicState> states = {{.speed = 5}};
  for (int k = 0; k < steps; ++k)
    states.push_back(advance_on_tyres(kModelCar, chassis, states.back(), weave(k), kTick));
  return states;
}

TEST(Estimator, BridgesTheDelayAndLearnsTheTyres) {
  const Chassis told{.steering_delay = 0};
  Chassis real = told;
  real.front_stiffness *= 0.7;
  real.rear_stiffness *= 0.7;
  const std::vector<DynamicState> truth = weaving_car(real, 1000);
  Estimator estimator(kModelCar, told, typical_noise(kModelCar));
  EXPECT_FALSE(estimator.at(0));
  detail::Random random(2);
  for (int k = 0; k <= 1000; ++k) {
    estimator.observe_control(k * kTick, weave(k));
    estimator.observe_motion(k * kTick, 5 + random.normal(0.05),
                             truth[k].yaw_rate + random.normal(0.02));
    if (k < 20 || k % 5 != 0) continue;
    const DynamicState& then = truth[k - 20];
    estimator.observe_pose((k - 20) * kTick, then.x + random.normal(0.02),
                           then.y + random.normal(0.02), then.heading);
    const DynamicState now = estimator.at(k * kTick)->state;
    ASSERT_LT(std::hypot(now.x - truth[k].x, now.y - truth[k].y), k < 200 ? 0.15 : 0.06) << k;
  }
  EXPECT_NEAR(estimator.at(10)->handling.rear_stiffness, 0.7, 0.1);
}

TEST(Estimator, DoesNotBlameTheTyresForABendThatTheCarWasAlreadyIn) {
  const Control held = {0, 0.35};
  DynamicState truth = {.speed = 2.2};
  for (int k = 0; k < 100; ++k) truth = advance_on_tyres(kModelCar, {}, truth, held, kTick);
  Estimator estimator(kModelCar, {}, typical_noise(kModelCar));
  for (int k = 0; k < 100; ++k) {
    estimator.observe_motion(k * kTick, truth.speed, truth.yaw_rate);
    estimator.observe_pose(k * kTick, truth.x, truth.y, truth.heading);
    const OwnEstimate own = *estimator.at(k * kTick);
    ASSERT_NEAR(own.state.yaw_rate, truth.yaw_rate, 0.1) << k;
    ASSERT_NEAR(own.handling.rear_stiffness, 1, 0.2) << k;
    estimator.observe_control(k * kTick, held);
    truth = advance_on_tyres(kModelCar, {}, truth, held, kTick);
  }
}

TEST(Estimator, IsTheSameWhateverTheOrderAndTheRepeats) {
  const std::vector<DynamicState> truth = weaving_car({}, 50);
  const auto estimate = [&](const std::vector<int>& order) {
    Estimator estimator(kModelCar, {}, typical_noise(kModelCar));
    for (const int k : order) {
      estimator.observe_pose(k * kTick, truth[k].x, truth[k].y, truth[k].heading, 5);
      estimator.at(0.5);
    }
    return estimator.at(0.5)->state.y;
  };
  EXPECT_EQ(estimate({0, 10, 20, 30, 40}), estimate({20, 0, 40, 40, 10, 30, 20}));
}

TEST(Tracker, CarriesCarsThroughAGapAndKnowsThatItIsLessSure) {
  Tracker tracker(kModelCar, typical_noise(kModelCar));
  detail::Random random(3);
  for (int k = 0; k <= 40; ++k) {
    const double time = 0.05 * k;
    std::vector<Detection> seen = {{5 * time + random.normal(0.04), random.normal(0.04)},
                                   {4 * time + random.normal(0.04), 0.6 + random.normal(0.04)}};
    if (k % 2 == 1) std::swap(seen[0], seen[1]);
    if (k == 20) seen.push_back({3, 3});
    ASSERT_TRUE(tracker.observe(time, seen));
    ASSERT_EQ(tracker.at(time).size(), 2);
  }
  const Opponent seen = tracker.at(2)[0];
  EXPECT_EQ(seen.id, 0);
  EXPECT_NEAR(seen.speed, 5, 0.4);
  for (int k = 1; k <= 8; ++k) tracker.observe(2 + 0.05 * k, {});
  const Opponent carried = tracker.at(2.4)[0];
  EXPECT_GT(carried.position_error, 3 * seen.position_error);
  EXPECT_LT(std::hypot(carried.x - 12, carried.y), 2 * carried.position_error);
  EXPECT_TRUE(tracker.at(5).empty());
}

TEST(Tracker, ItsDoubtIsTrueOfACarThatBrakesHardAfterDrivingSmoothly) {
  detail::Random random(4);
  int readings = 0, surprises = 0;
  for (int trial = 0; trial < 20; ++trial) {
    Tracker tracker(kModelCar, typical_noise(kModelCar));
    double x = 0, speed = 6;
    for (int k = 0; k < 200; ++k) {
      const Detection seen{x + random.normal(0.03), random.normal(0.03)};
      tracker.observe(0.03 * k, {&seen, 1});
      const Opponent car = tracker.at(0.03 * k).front();
      ++readings;
      surprises += std::abs(car.speed - speed) > 3 * car.velocity_error;
      const double change = k > 150 ? std::max(-0.03 * 0.8 * kModelCar.grip, -speed) : 0;
      x += 0.03 * (speed + change / 2), speed += change;
    }
  }
  EXPECT_LT(surprises, readings / 100);
}

TEST(Tracker, ItsDoubtIsTrueOfACarThatPullsAwayAfterStanding) {
  Tracker tracker(kModelCar, typical_noise(kModelCar));
  for (int k = 0; k < 130; ++k) {
    const double moving = 0.03 * std::max(k - 100, 0), speed = 9 * moving;
    const Detection seen{speed * moving / 2, 0};
    tracker.observe(0.03 * k, {&seen, 1});
    const Opponent car = tracker.at(0.03 * k).front();
    EXPECT_LE(std::abs(car.speed - speed), 3 * car.velocity_error) << k;
  }
}

TEST(Controller, FollowsATrajectoryOfTheUsersOwn) {
  std::vector<Waypoint> circle(200);
  for (std::size_t k = 0; k < circle.size(); ++k) {
    const double time = 0.05 * static_cast<double>(k), angle = time * 5 / 4;
    circle[k] = {time, 4 * std::sin(angle), 4 - 4 * std::cos(angle), angle, 5, 0.25};
  }
  const Chassis chassis{.steering_delay = 0};
  Controller controller(kModelCar, chassis);
  DynamicState car{.y = -0.2, .speed = 4.5};
  EXPECT_LT(controller.control(car, kTick).acceleration, 0);
  ASSERT_TRUE(controller.follow(circle));
  for (int k = 0; k < 500; ++k)
    car = advance_on_tyres(kModelCar, chassis, car,
                           controller.control(car, kTick, {.softening = 0.75}), kTick);
  EXPECT_NEAR(std::hypot(car.x, car.y - 4), 4, 0.03);
  EXPECT_NEAR(car.speed, 5, 0.02);
  circle[7].x = NAN;
  EXPECT_FALSE(controller.follow(circle));
}

TEST(Controller, DoesNotSkipAWaitForAnErrorInThePose) {
  std::vector<Waypoint> waiting(40);
  for (std::size_t k = 0; k < waiting.size(); ++k) {
    const double time = 0.05 * static_cast<double>(k), moving = std::max(time - 0.5, 0.0);
    waiting[k] = {time, 2 * moving * moving, 0, 0, 4 * moving};
  }
  Controller controller(kModelCar, {});
  ASSERT_TRUE(controller.follow(waiting));
  EXPECT_LT(controller.control({.x = 0.003}, kTick).acceleration, 0);
  ASSERT_TRUE(controller.follow(std::span(waiting).subspan(10)));
  EXPECT_GT(controller.control({.x = 0.003}, kTick).acceleration, 3);
}

}  // namespace
}  // namespace vecgame::test
