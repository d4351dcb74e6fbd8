#include "vecgame/world/speed_profile.hpp"

#include <gtest/gtest.h>

#include "support/roads.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::test {
namespace {

TEST(SpeedProfile, UsesAllTheGripOnACircle) {
  const Track track(circle_points(75, 300));
  const SpeedProfile limit(track, {});
  EXPECT_NEAR(limit.at(-123), 30, 0.01);
  EXPECT_NEAR(limit.lap_time(), track.length() / 30, 0.01);
}

TEST(SpeedProfile, BrakesAndAcceleratesAtTheCarsLimits) {
  const Track track = hairpin(600, 12, 10);
  const SpeedProfile limit(track, {});
  const auto acceleration = [&](double s) {
    return (std::pow(limit.at(s + 10), 2) - std::pow(limit.at(s), 2)) / 20;
  };
  EXPECT_EQ(limit.at(0), 70);
  EXPECT_NEAR(acceleration(500), -12, 1e-6);
  EXPECT_NEAR(limit.at(600 + 6 * kPi), 12, 0.05);
  EXPECT_NEAR(acceleration(750), 5.3, 1e-6);
  EXPECT_EQ(limit.at(track.length() + 50), 70);
}

TEST(SpeedProfile, StaysWithinTheFrictionCircleOverTheFinishLineToo) {
  const Track track = figure_eight();
  const SpeedProfile limit(track, {});
  for (double s = -50; s < track.length(); s += 0.9) {
    const double forwards = std::pow(limit.at(s + 0.5), 2) / 2 - std::pow(limit.at(s - 0.5), 2) / 2;
    const double sideways = std::pow(limit.at(s), 2) * track.at(s).curvature;
    ASSERT_LE(std::hypot(forwards, sideways), 12.1) << s;
    ASSERT_LE(forwards, 5.3 + 1e-9) << s;
  }
}

TEST(SpeedProfile, ScalesWithThePace) {
  const Track track = figure_eight();
  const SpeedProfile full(track, {});
  const SpeedProfile slow(track, at_pace({}, 0.8));
  for (double s = 0; s < track.length(); s += 13) EXPECT_NEAR(slow.at(s), 0.8 * full.at(s), 1e-6);
}

}  // namespace
}  // namespace vecgame::test
