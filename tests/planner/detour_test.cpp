#include <gtest/gtest.h>

#include "planner/chase.hpp"
#include "world/plane.hpp"

namespace vecgame::test {
namespace {

double gap_to(const RaceLine& line, Point point) {
  double least = INFINITY;
  for (const RacePoint& each : line)
    least = std::min(least, detail::distance(detail::position(each), point));
  return least;
}

class Detours : public testing::Test {
 protected:
  /// The inner wall comes in as far as the race line.
  Detours() {
    const double radius = std::hypot(first_line[0].x, first_line[0].y);
    for (int k = -5; k <= 5; ++k) bulge.push_back({0.08 * k, radius - 0.004 * k * k});
  }

  void plan_at(double share_of_lap, std::span<const Point> walls) {
    planner.update({.time = time += 10,
                    .own = moving_on(track, share_of_lap * track.length(), 4),
                    .walls = walls});
  }

  Track track{circle_points(8, 300, 2.4)};
  Planner planner{track, kModelCar, {.period = 0.05, .chassis = Chassis{}}};
  RaceLine first_line = planner.race_line();
  std::vector<Point> bulge;
  double time = 0;
};

TEST_F(Detours, BendTheLineSmoothlyRoundAWallThatHasMovedIn) {
  plan_at(0.15, bulge);
  const RaceLine line = planner.race_line();
  for (const Point wall : bulge) EXPECT_GT(gap_to(line, wall), kModelCar.width / 2 + 0.03);
  EXPECT_LT(gap_to(line, bulge[5]), kModelCar.width);
  const auto aside = [&](std::size_t i) {
    return detail::distance(detail::position(line[i]), detail::position(first_line[i]));
  };
  const double step = detail::distance(detail::position(line[0]), detail::position(line[1]));
  for (std::size_t i = 1; i < line.size(); ++i)
    ASSERT_LT(std::abs(aside(i) - aside(i - 1)), 0.1 * step) << i;
  EXPECT_EQ(aside(3 * line.size() / 4), 0);
}

TEST_F(Detours, LastUntilTheCarIsBackAndFindsTheRoom) {
  plan_at(0.15, bulge);
  plan_at(0.75, {});
  EXPECT_GT(gap_to(planner.race_line(), bulge[5]), kModelCar.width / 2);
  plan_at(0.15, {});
  EXPECT_EQ(gap_to(planner.race_line(), bulge[5]), gap_to(first_line, bulge[5]));
}

TEST_F(Detours, AreForgottenByAReset) {
  plan_at(0.15, bulge);
  planner.reset();
  EXPECT_EQ(gap_to(planner.race_line(), bulge[5]), gap_to(first_line, bulge[5]));
}

}  // namespace
}  // namespace vecgame::test
