#include "race/sensors.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <utility>

namespace vecgame::test {
namespace {

TEST(Sensors, HaveTheFaultsThatTheyAreGiven) {
  constexpr int kSteps = 20'000;
  detail::Sensors sensors({.noise = {.position = 0.1},
                           .period = 0.05,
                           .delay = 0.08,
                           .jitter = 0.4,
                           .missed = 0.25,
                           .phantoms = 0.1,
                           .range = 9},
                          0.01, 0);
  const std::array<CarState, 2> others = {{{.x = -5}, {.x = -10}}};
  sensors.start(detail::Random(1), {}, 0, others);
  double sweeps = 0, squares = 0, seen = 0, phantoms = 0, last = 0, longest = 0;
  for (int step = 1; step <= kSteps; ++step) {
    sensors.forget_arrived();
    sensors.watch(step, {}, others);
    for (const detail::Sweep& sweep : sensors.arrived()) {
      ASSERT_NEAR(step * 0.01 - sweep.time, 0.08, 1e-9);
      longest = std::max(longest, sweep.time - std::exchange(last, sweep.time));
      ++sweeps;
      squares += sweep.own.x * sweep.own.x;
      for (const Detection& each : sweep.others) {
        ASSERT_GE(each.x, -5);
        ++(each.x == -5 ? seen : phantoms);
      }
    }
  }
  EXPECT_NEAR(sweeps, kSteps / 5.0, 50);
  EXPECT_GT(longest, 0.065);
  EXPECT_NEAR(std::sqrt(squares / sweeps), 0.1, 0.005);
  EXPECT_NEAR(seen / sweeps, 0.75, 0.03);
  EXPECT_NEAR(phantoms / sweeps, 0.1, 0.02);
}

}  // namespace
}  // namespace vecgame::test
