#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "race/circuit/scripted_drivers.hpp"
#include "support/roads.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::test {
namespace {

constexpr double kDefenderStep = 0.02;
constexpr double kDefenderTopSpeed = 56;

/// Where the attacker is, given the time and the defender's state.
using Ghost = std::function<CarState(double, const CarState&)>;

/// A defender's states on a straight road 12 m wide, with an attacker that goes where it is put.
std::vector<CarState> defend(const char* kind, double seconds, const Ghost& attacker,
                             int seed = 0) {
  const Car car = at_pace({}, 0.8);
  const auto driver =
      detail::make_scripted_driver(kind, straight_road(8000, 12), car, {}, kDefenderStep);
  std::vector<CarState> states = {{.x = 100, .speed = kDefenderTopSpeed}};
  driver->start(detail::Random(seed), 100, attacker(0, states[0]).x);
  for (int step = 0; step * kDefenderStep < seconds; ++step) {
    const double time = step * kDefenderStep;
    const CarState own = states.back();
    const Control control = driver->drive({step, time, own, attacker(time, own)}).control;
    states.push_back(advance(car, own, control, kDefenderStep));
  }
  return states;
}

Ghost trailing(double gap, double offset) {
  return [=](double, const CarState& own) { return CarState{own.x - gap, offset, 0, own.speed}; };
}

TEST(CircuitDefenders, LineIgnoresTheAttacker) {
  const CarState end = defend("line", 5, trailing(8, 3)).back();
  EXPECT_EQ(end.y, 0);
  EXPECT_NEAR(end.x, 100 + 5 * kDefenderTopSpeed, 1e-6);
}

TEST(CircuitDefenders, BlockerCoversEitherSideQuicklyAndAtFullSpeed) {
  for (const double side : {-4.0, 4.0}) {
    const CarState end = defend("blocker", 2, trailing(15, side)).back();
    EXPECT_NEAR(end.y, side, 0.15);
    EXPECT_NEAR(end.speed, kDefenderTopSpeed, 0.01);
  }
}

TEST(CircuitDefenders, BlockerLeavesNoRoomAtTheEdge) {
  const CarState end = defend("blocker", 4, trailing(15, 9)).back();
  EXPECT_NEAR(6 - (end.y + 1), 0.6, 0.05);
}

TEST(CircuitDefenders, LanesAreHeldWhileTheCarsOverlap) {
  for (const char* kind : {"blocker", "erratic"}) {
    for (int seed = 0; seed < 12; ++seed) {
      // The attacker draws level at different moments of the defender's move.
      const auto gap = [&](double time) { return 7 + seed - 8 * time; };
      const auto states = defend(
          kind, 4,
          [&](double time, const CarState& own) {
            return CarState{own.x - gap(time), 4.5, 0, own.speed + 8};
          },
          seed);
      std::vector<double> held;
      for (int step = 0; step < std::ssize(states); ++step) {
        if (std::abs(gap(step * kDefenderStep)) < 4.7) held.push_back(states[step].y);
      }
      const auto [least, most] = std::minmax_element(held.begin(), held.end());
      EXPECT_LT(*most - *least, 0.05) << kind << ' ' << seed;
    }
  }
}

TEST(CircuitDefenders, ErraticUsesTheWholeRoadAndItsRangeOfSpeeds) {
  const auto states = defend("erratic", 120, trailing(40, 0));
  const auto range = [&](double CarState::*field) {
    const auto [least, most] = std::minmax_element(
        states.begin() + 500, states.end(), [&](auto& a, auto& b) { return a.*field < b.*field; });
    return std::array{(*least).*field, (*most).*field};
  };
  EXPECT_NEAR(range(&CarState::y)[0], -4, 0.5);
  EXPECT_NEAR(range(&CarState::y)[1], 4, 0.5);
  EXPECT_NEAR(range(&CarState::speed)[0] / kDefenderTopSpeed, 0.715, 0.015);
  EXPECT_NEAR(range(&CarState::speed)[1] / kDefenderTopSpeed, 0.97, 0.03);
}

TEST(CircuitDefenders, ErraticIsFixedByItsSeed) {
  const auto end = [](int seed) { return defend("erratic", 10, trailing(40, 0), seed).back().x; };
  EXPECT_EQ(end(1), end(1));
  EXPECT_NE(end(1), end(2));
}

}  // namespace
}  // namespace vecgame::test
