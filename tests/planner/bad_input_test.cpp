#include <gmock/gmock.h>

#include <stdexcept>

#include "base/random.hpp"
#include "planner/chase.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

using ::testing::HasSubstr;

constexpr double kAbsurdNumbers[] = {NAN, INFINITY, -INFINITY, 1e300, -1e12};

void expect_braking(const Plan& plan, PlanStatus status) {
  EXPECT_EQ(plan.status, status);
  EXPECT_EQ(plan.choice.row, -1);
  EXPECT_LT(plan.control.acceleration, -Car{}.grip / 4);
  EXPECT_TRUE(within_limits(plan.control, Car{}));
}

std::string planner_refusal(const PlannerSettings& settings, const Car& car = {}) {
  try {
    const Planner planner(straight_road(100), car, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(BadStates, AnyAbsurdFieldGivesAnErrorAndBraking) {
  const Chase chase(figure_eight(), 20, 25, 12);
  Planner planner(chase.track, chase.car);
  for (const auto field :
       {&CarState::x, &CarState::y, &CarState::heading, &CarState::speed, &CarState::steering}) {
    for (const double number : kAbsurdNumbers) {
      CarState own = chase.own, opponent = chase.opponent();
      own.*field = opponent.*field = number;
      const Plan& blind = planner.plan(own, chase.opponent());
      expect_braking(blind, PlanStatus::kInvalidState);
      EXPECT_TRUE(blind.trajectory.empty());
      if (field != &CarState::steering) {
        const Plan& stop = planner.plan(chase.own, opponent);
        expect_braking(stop, PlanStatus::kInvalidState);
        EXPECT_LT(stop.trajectory.back().speed, 1);
      }
      EXPECT_EQ(planner.plan(chase.own, chase.opponent()).status, PlanStatus::kOk);
    }
  }
}

TEST(BadStates, WrongUnitsAreAbsurd) {
  Planner planner(straight_road(500), Car{});
  for (const CarState& own : {CarState{.x = 50, .y = 3000}, CarState{.x = 50, .speed = 250},
                              CarState{.x = 50, .speed = -30}, CarState{.x = 50, .steering = 10}}) {
    expect_braking(planner.plan(own), PlanStatus::kInvalidState);
  }
}

TEST(BadStates, LosingTheOpponentStopsTheCarOnTheRoad) {
  Chase chase(Track(circle_points(60, 200)), 20, 100, 20);
  Planner planner(chase.track, chase.car);
  for (int call = 0; call < 40; ++call) chase.step(planner);
  for (int call = 0; call < 60; ++call) {
    chase.hold(planner.plan(chase.own, {.x = NAN}).control);
    ASSERT_LT(std::abs(chase.track.project({chase.own.x, chase.own.y}).offset), 4);
  }
  EXPECT_LT(chase.own.speed, 0.01);
}

TEST(BadStates, LosingItselfKeepsTheSteering) {
  Chase chase(Track(circle_points(60, 200)), 20, 100, 20);
  Planner planner(chase.track, chase.car);
  for (int call = 0; call < 40; ++call) chase.step(planner);
  const double steering = chase.step(planner).control.steering;
  EXPECT_GT(steering, 0.02);
  for (int call = 0; call < 3; ++call) {
    EXPECT_EQ(planner.plan({.x = NAN}).control.steering, steering);
  }
}

TEST(BadStates, RandomStatesAlwaysGiveAUsablePlan) {
  detail::Random random(3);
  for (const Track& track : {figure_eight(), hairpin(100, 4, 10)}) {
    Planner planner(track, Car{});
    for (int call = 0; call < 500; ++call) {
      const double s = random.uniform(-30, track.length() + 30);
      const auto draw = [&] {
        CarState state =
            moving_on(track, s + random.uniform(-15, 15), std::max(random.uniform(-20, 200), 0.0),
                      random.uniform(-30, 30));
        state.heading = random.uniform(-10, 10);
        state.steering = random.uniform(-1, 1);
        return state;
      };
      const CarState own = draw();
      const Plan& plan = planner.plan(own, draw());
      ASSERT_GE(plan.choice.row, 0) << call;
      ASSERT_TRUE(within_limits(plan.control, Car{})) << call;
      for (const Waypoint& at : plan.trajectory) {
        ASSERT_TRUE(std::isfinite(at.x + at.y + at.heading + at.speed + at.s + at.offset)) << call;
      }
    }
  }
}

TEST(BadCosts, GiveAnErrorAndBraking) {
  const Chase chase(figure_eight(), 20, 25, 12);
  double cost = 0;
  const auto score = [&](const Trajectories&, const Trajectories&, Eigen::Ref<Matrix> costs) {
    if (cost == 1) throw std::runtime_error("the user's own");
    costs(3, 2) = cost;
  };
  Planner planner(chase.track, chase.car, {.objectives = {{"faulty", score}}});
  for (const double number : {double{NAN}, double{INFINITY}, -1e300}) {
    cost = number;
    expect_braking(planner.plan(chase.own, chase.opponent()), PlanStatus::kInvalidCost);
  }
  cost = 1;
  EXPECT_THROW(planner.plan(chase.own, chase.opponent()), std::runtime_error);
  cost = 0;
  EXPECT_EQ(planner.plan(chase.own, chase.opponent()).status, PlanStatus::kOk);
}

TEST(BadSettings, AreRefusedByName) {
  EXPECT_EQ(planner_refusal({}), "accepted");
  EXPECT_THAT(planner_refusal({.period = 0}), HasSubstr("period"));
  EXPECT_THAT(planner_refusal({.horizon = 0.1}), HasSubstr("horizon"));
  EXPECT_THAT(planner_refusal({.lanes = 2}), HasSubstr("lanes must be from 3 to 32, not 2"));
  EXPECT_THAT(planner_refusal({.speeds = 1000}), HasSubstr("speeds"));
  EXPECT_THAT(planner_refusal({.clearance = NAN}), HasSubstr("clearance"));
  EXPECT_THAT(planner_refusal({.weights = {.margin = -1}}), HasSubstr("weights.margin"));
  EXPECT_THAT(planner_refusal({.opponent = Car{.width = 0}}), HasSubstr("opponent.width"));
  EXPECT_THAT(planner_refusal({.objectives = {{"fuel"}}}), HasSubstr("'fuel' has no score"));
  EXPECT_THAT(planner_refusal({}, Car{.grip = -1}), HasSubstr("car.grip"));
}

}  // namespace
}  // namespace vecgame::test
