#include <gmock/gmock.h>

#include <algorithm>

#include "planner/chase.hpp"
#include "vecgame/error.hpp"

namespace vecgame::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Opponent opponent_on(const Track& track, int id, double s, double speed, double offset = 0) {
  const CarState state = pose_on(track, s, offset);
  return {id, state.x, state.y, state.heading, speed};
}

TEST(Critics, CanBeReorderedAndReplaced) {
  const Chase chase(straight_road(2000), 30, 30, 25);
  PlannerSettings settings;
  settings.critics = default_critics(settings);
  std::swap(settings.critics[4], settings.critics[5]);
  settings.critics[0] = {"slowness", [](const ScoringContext& context, Eigen::Ref<Matrix> costs) {
                           for (Index i = 0; i < costs.rows(); ++i)
                             costs.row(i).setConstant(context.measures[i].progress);
                         }};
  Planner planner(chase.track, chase.car, settings);
  EXPECT_LT(planner.plan(chase.own, chase.opponent()).control.acceleration, -5);
  EXPECT_THAT(planner.explain().own.objective_names,
              ElementsAre("slowness", "crash", "near term", "way out", "clearance", "margin"));
}

TEST(Critics, ACrashCountsBeforeAMarginThatCannotBeMet) {
  Chase chase(straight_road(2000, 4), 25, 60, 0);
  chase.own.y = 0.3;
  Planner planner(chase.track, chase.car, {.margin = 0.6});
  for (int call = 0; call < 100; ++call)
    ASSERT_EQ(chase.step(planner).status, PlanStatus::kOverLimit);
  EXPECT_LT(chase.lead(), -chase.car.length);
}

TEST(Scenes, ItStopsForACarThatComesAtItOnANarrowRoad) {
  Chase chase(straight_road(2000, 4), 20, 0, 0);
  Planner planner(chase.track, chase.car);
  Opponent other = {0, 200, 0, kPi, 15};
  for (int call = 0; other.x - chase.own.x > 2 * chase.car.length; ++call, other.x -= 1.5)
    chase.hold(planner.update({0.1 * call, chase.own, {&other, 1}}).control);
  EXPECT_LT(chase.own.speed, 0.5);
}

TEST(Scenes, ItCanAlwaysStopWithinTheRoadThatIsKnownToBeClear) {
  Chase chase(straight_road(2000), 10, 0, 0);
  Planner planner(chase.track, chase.car);
  for (int call = 0; call < 100; ++call)
    chase.hold(planner.update({.time = 0.1 * call, .own = chase.own, .clear_ahead = 40}).control);
  EXPECT_GT(chase.own.speed, 15);
  EXPECT_LT(chase.own.speed * chase.own.speed / (2 * chase.car.grip), 40);
}

TEST(Scenes, ASpeedLimitBinds) {
  Chase chase(figure_eight(), 20, 0, 0);
  Planner planner(chase.track, chase.car);
  for (int call = 0; call < 50; ++call)
    chase.hold(planner.update({0.1 * call, chase.own, {}, {}, 7}).control);
  EXPECT_NEAR(chase.own.speed, 7, 0.01);
}

/// How far from the truth the expected trajectory ends, for a car that weaves by the same line on
/// every lap.
std::vector<double> misses_by_lap(int laps) {
  const Track track(circle_points(100, 400, 14));
  const auto at = [&](double s) {
    const auto weaving = [&](double along) {
      return pose_on(track, along, 4 * std::sin(along * 8 * kPi / track.length()));
    };
    const CarState here = weaving(s), next = weaving(s + 0.01);
    return Opponent{0, here.x, here.y, std::atan2(next.y - here.y, next.x - here.x),
                    2000 * std::hypot(next.x - here.x, next.y - here.y)};
  };
  Planner planner(track, Car{});
  std::vector<double> misses(laps);
  for (int call = 0; 2.0 * call < laps * track.length(); ++call) {
    const double s = 2.0 * call;
    const Opponent other = at(s);
    planner.update({0.1 * call, moving_on(track, s - 40, 20), {&other, 1}});
    const Waypoint expected = planner.explain().opponent.candidates[0][15];
    const Opponent truth = at(s + 30);
    misses[static_cast<int>(s / track.length())] +=
        std::hypot(expected.x - truth.x, expected.y - truth.y) * 2 / track.length();
  }
  return misses;
}

TEST(Prediction, LearnsACarsLineAsItIsWatched) {
  const std::vector<double> misses = misses_by_lap(3);
  EXPECT_LT(misses[2], misses[0] / 2);
}

TEST(Prediction, ExpectsARacingLineUntilACarShowsOtherwise) {
  const Track track = hairpin(300, 30, 14);
  const auto expected_cut = [&](double watched_from) {
    Planner planner(track, Car{});
    for (int call = 0; watched_from + 1.5 * call < 286; ++call) {
      const Opponent other = opponent_on(track, 0, watched_from + 1.5 * call, 15);
      planner.update(
          {0.1 * call, moving_on(track, watched_from + 1.5 * call - 20, 15), {&other, 1}});
    }
    return std::abs(planner.explain().opponent.candidates[0].back().offset);
  };
  EXPECT_GT(expected_cut(285), 1.5);
  EXPECT_LT(expected_cut(100), expected_cut(285) / 2);
}

TEST(RaceLines, AreDrivenAtTheirSpeeds) {
  Chase chase(Track(circle_points(60, 200)), 15, 0, 0);
  RaceLine line;
  for (const TrackPoint& point : circle_points(62, 90)) line.push_back({point.x, point.y, 12});
  Planner planner(chase.track, chase.car, {.race_line = line});
  for (const RacePoint& point : planner.race_line())
    ASSERT_NEAR(std::hypot(point.x, point.y), 62, 0.25);
  for (int call = 0; call < 100; ++call) chase.hold(planner.plan(chase.own).control);
  EXPECT_NEAR(chase.own.speed, 12, 0.01);
  EXPECT_NEAR(std::hypot(chase.own.x, chase.own.y), 62, 0.3);
}

TEST(RaceLines, OfAnotherTrackAreRefusedByPoint) {
  const auto refusal = [](double radius, int count, double turn) -> std::string {
    RaceLine line(count);
    for (int i = 0; i < count; ++i)
      line[i] = {radius * std::cos(turn * i), radius * std::sin(turn * i)};
    try {
      const Planner planner(Track(circle_points(60, 200)), Car{}, {.race_line = line});
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  };
  EXPECT_EQ(refusal(60, 200, 0.05), "accepted");
  EXPECT_THAT(refusal(600, 125, 0.05), HasSubstr("point 1, at (600, 0), is off the track"));
  EXPECT_THAT(refusal(60, 125, -0.05), HasSubstr("runs against the track"));
  EXPECT_THAT(refusal(60, 60, 0.05), HasSubstr("covers only 47 %"));
  EXPECT_THAT(refusal(NAN, 125, 0.05), HasSubstr("is not a place"));
}

}  // namespace
}  // namespace vecgame::test
