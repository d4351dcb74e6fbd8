#include "vecgame/world/vehicle.hpp"

#include <gmock/gmock.h>

#include "base/random.hpp"
#include "support/roads.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

CarState hold_control(const Car& car, CarState state, Control control, int steps) {
  for (int i = 0; i < steps; ++i) state = advance(car, state, control, 0.02);
  return state;
}

std::string car_refusal(const Car& car) {
  try {
    validate(car);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Vehicle, AcceleratesAtItsDriveLimitUpToItsTopSpeed) {
  const CarState after = hold_control({}, {}, {100, 0}, 100);
  EXPECT_NEAR(after.speed, 10.6, 1e-9);
  EXPECT_NEAR(after.x, 10.6, 1e-9);
  EXPECT_EQ(hold_control({}, {}, {100, 0}, 1000).speed, 70);
}

TEST(Vehicle, BrakesWithAllItsGripAndDoesNotReverse) {
  const CarState after = hold_control({}, {.speed = 24}, {-100, 0}, 500);
  EXPECT_EQ(after.speed, 0);
  EXPECT_NEAR(after.x, 24, 1e-9);
}

TEST(Vehicle, CirclesAboutAPointOnTheLineOfItsRearAxle) {
  const Car car;
  const double rear_radius = 3 / std::tan(0.2);
  CarState state = {.speed = 5, .steering = 0.2};
  for (int i = 0; i < 10; ++i) {
    state = hold_control(car, state, {0, 0.2}, 100);
    EXPECT_NEAR(std::hypot(state.x + 1.4, state.y - rear_radius), std::hypot(1.4, rear_radius),
                1e-6);
  }
  EXPECT_NEAR(path_curvature(car, 0.2), 1 / std::hypot(1.4, rear_radius), 1e-12);
  EXPECT_NEAR(steering_for(car, path_curvature(car, -0.2)), -0.2, 1e-12);
  EXPECT_EQ(steering_for(car, 5), car.max_steering);
}

TEST(Vehicle, RunsWideWhenAskedForMoreGripThanThereIs) {
  const Car car;
  const CarState before = hold_control(car, {.speed = 30}, {0, 0.35}, 100);
  const CarState after = advance(car, before, {0, 0.35}, 0.02);
  EXPECT_EQ(after.speed, 30);
  EXPECT_NEAR(30 * (after.heading - before.heading) / 0.02, car.grip, 0.01);
}

TEST(Vehicle, BrakingInABendTakesGripFromCornering) {
  const Car car;
  const double at_the_limit = steering_for(car, car.grip / 900);
  const CarState start = {.speed = 30, .steering = at_the_limit};
  const CarState after = hold_control(car, start, {-12, at_the_limit}, 10);
  EXPECT_NEAR((start.speed - after.speed) / 0.2, 12 / std::sqrt(2), 0.5);
  EXPECT_LT(after.steering, 0.8 * at_the_limit);
}

// The grip is checked on the positions alone, as someone with only a trace would.
TEST(Vehicle, NoControlsBreakItsLimits) {
  detail::Random random(4);
  for (const Car& car : {Car{}, kModelCar, at_pace(kModelCar, 0.5)}) {
    const double dt = car.length > 1 ? 0.02 : 0.01;
    CarState before;
    CarState now;
    Control control;
    for (int step = 0; step < 30'000; ++step) {
      if (random.uniform() < 0.05) {
        const double gentleness = std::exp(random.uniform(-5, 0));
        control = {car.grip * random.uniform(-1.2, 2.5), gentleness * random.uniform(-1, 1)};
      }
      const CarState next = advance(car, now, control, dt);
      const double forwards = (next.speed - now.speed) / dt;
      const double sideways = (next.speed + now.speed) / 2 * (next.heading - now.heading) / dt;
      ASSERT_LE(forwards, car.drive_limit + 1e-9);
      ASSERT_LE(std::hypot(forwards, sideways), car.grip + 1e-9);
      ASSERT_LE(std::hypot(next.x - 2 * now.x + before.x, next.y - 2 * now.y + before.y) / dt / dt,
                car.grip * 1.01);
      ASSERT_LE(std::abs(next.steering), car.max_steering + 1e-12);
      ASSERT_LE(std::abs(next.steering - now.steering), car.steering_rate * dt + 1e-12);
      ASSERT_TRUE(next.speed >= 0 && next.speed <= car.top_speed);
      before = now;
      now = next;
    }
  }
}

TEST(Vehicle, ANaNControlCoasts) {
  const CarState after = advance({}, {.speed = 10}, {std::nan(""), std::nan("")}, 0.1);
  EXPECT_EQ(after.x, 1);
  EXPECT_EQ(after.speed, 10);
}

TEST(Vehicle, PaceScalesSpeedOnceAndAccelerationsTwice) {
  const Car slow = at_pace({}, 0.5);
  EXPECT_EQ(slow.top_speed, 35);
  EXPECT_EQ(slow.grip, 3);
  EXPECT_EQ(slow.drive_limit, 5.3 / 4);
  EXPECT_EQ(slow.steering_rate, 1);
}

TEST(Vehicle, AnUnusableCarIsRefusedByField) {
  using ::testing::HasSubstr;
  EXPECT_EQ(car_refusal(kModelCar), "accepted");
  EXPECT_THAT(car_refusal({.width = -2}), HasSubstr("car.width must be from 0.01 to 20, not -2"));
  EXPECT_THAT(car_refusal({.grip = std::nan("")}), HasSubstr("car.grip"));
  EXPECT_THAT(car_refusal({.max_steering = 20}), HasSubstr("car.max_steering"));
  EXPECT_THAT(car_refusal({.length = 0.58}), HasSubstr("more than car.length"));
}

}  // namespace
}  // namespace vecgame::test
