// The planner in whole races, judged by the referee.

#include <gtest/gtest.h>

#include <filesystem>

#include "io/track_file.hpp"
#include "race/simulator.hpp"
#include "support/paths.hpp"
#include "support/roads.hpp"

namespace vecgame::test {
namespace {

using detail::kAttacker;
using detail::kDefender;

struct Outcome : detail::Figures {
  CarState attacker, defender;  ///< At the end.
};

struct PlannedRace {
  Track track;
  Car car = {};
  const char* defender = "line";
  double pace = 0.8;
  int steps = 1000;
  std::optional<detail::Placing> placing;
  std::uint64_t seed = 1;

  Outcome run(std::int64_t number = 0) const {
    const bool model = car.length < 1;
    const PlannerSettings settings{.period = model ? 0.05 : 0.1};
    detail::Simulator simulator(
        {.time_step = model ? 0.01 : 0.02,
         .steps = steps,
         .drivers = {"certified", defender},
         .setup = detail::CircuitSetup{
             .track = track, .car = car, .pace = pace, .planners = {settings, settings}}});
    const detail::Figures figures = simulator.race({seed, number, placing});
    return {figures, simulator.state(kAttacker), simulator.state(kDefender)};
  }
};

PlannedRace race_on(const std::string& name) {
  const Track track = detail::read_track(name).track;
  return {track, track.min_width() < 3 ? kModelCar : Car{}};
}

TEST(CircuitPlanner, PassesEveryKindOfDefenderCleanly) {
  for (const char* name : {"harbour", "mini-hall"}) {
    for (const char* defender : {"line", "scalar", "certified", "erratic", "blocker"}) {
      PlannedRace race = race_on(name);
      race.defender = defender;
      race.steps = 2500;
      EXPECT_TRUE(race.run().clean()) << name << ", " << defender;
    }
  }
}

void expect_a_safe_race(const std::string& name) {
  PlannedRace race = race_on(name);
  race.defender = "erratic";
  race.steps = 700;
  const Outcome outcome = race.run();
  EXPECT_FALSE(outcome.contact || outcome.off_track) << name;
  EXPECT_GT(outcome.attacker_laps, outcome.defender_laps) << name;
}

TEST(CircuitPlanner, RacesSafelyOnOurTracks) {
  for (const auto name : detail::built_in_tracks()) expect_a_safe_race(std::string(name));
}

TEST(CircuitPlanner, RacesSafelyOnRealTracks) {
  const auto folder = shared_dir() / "tracks";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "needs the third-party tracks in ../shared";
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() == ".csv") expect_a_safe_race(entry.path());
  }
}

TEST(CircuitPlanner, DoesNotRunWideAfterOutbrakingIntoALongBend) {
  PlannedRace race = race_on("figure-eight");
  race.pace = 0.9;
  race.seed = 300;

  for (int number = 0; number < 6; ++number) {
    const Outcome outcome = race.run(number);
    EXPECT_FALSE(outcome.contact || outcome.off_track) << number;
    EXPECT_GT(outcome.attacker_laps, 0.95 * outcome.defender_laps) << number;
  }
}

TEST(CircuitPlanner, DoesNotTuckInBehindACarThatItCannotStopFor) {
  PlannedRace race = race_on("hill-climb");
  race.defender = "erratic";
  race.seed = 303;
  EXPECT_TRUE(race.run(8).clean());
}

TEST(CircuitPlanner, LeavesRoomForACarThatRunsWideAtASharpCorner) {
  const std::vector<Point> corners = {{0, 0},     {400, 0}, {400, 250}, {200, 250},
                                      {200, 120}, {0, 120}, {0, 0}};
  const PlannedRace race{.track = Track(with_width(corners, 12)), .pace = 0.9, .seed = 602};
  for (const int number : {0, 4}) EXPECT_FALSE(race.run(number).contact) << number;
}

TEST(CircuitPlanner, DrivesRoundAStoppedOpponent) {
  for (const char* name : {"harbour", "forest", "mini-hall", "mini-corridors"}) {
    PlannedRace race = race_on(name);
    race.pace = 0;
    race.steps = 500;
    for (int number = 0; number < 2; ++number) EXPECT_TRUE(race.run(number).clean()) << name;
  }
}

TEST(CircuitPlanner, StopsBehindAnOpponentThatBlocksTheRoad) {
  const Outcome outcome =
      PlannedRace{
          .track = straight_road(1000, 5), .pace = 0, .steps = 1200, .placing = {{{10, 400}}}}
          .run();
  EXPECT_FALSE(outcome.contact || outcome.off_track);
  EXPECT_LT(outcome.attacker.speed, 0.1);
  EXPECT_NEAR(outcome.defender.x - outcome.attacker.x, 10, 5);
}

TEST(CircuitPlanner, FollowsWhereTheRoadIsTooNarrowToPass) {
  for (const char* defender : {"line", "erratic", "blocker"}) {
    const Outcome outcome =
        PlannedRace{.track = Track(circle_points(80, 300, 4)), .defender = defender}.run();
    EXPECT_FALSE(outcome.contact || outcome.off_track || outcome.passed) << defender;
    EXPECT_GE(outcome.attacker_laps, 0.98 * outcome.defender_laps) << defender;
  }
}

TEST(CircuitPlanner, DropsBackFromAStartInContact) {
  const Outcome outcome = PlannedRace{.track = straight_road(3000), .placing = {{{10, 13}}}}.run();
  EXPECT_EQ(outcome.collisions, 1);
  EXPECT_FALSE(outcome.off_track);
  EXPECT_TRUE(outcome.passed);
}

TEST(CircuitPlanner, DoesNotPushThroughAStoppedCarThatItTouches) {
  const Outcome outcome = PlannedRace{
      .track = straight_road(500),
      .pace = 0,
      .steps = 200,
      .placing = {{{10, 13}}}}.run();
  EXPECT_NEAR(outcome.attacker.x, 10, 0.01);
}

TEST(CircuitPlanner, RejoinsFromAStartOffTheTrack) {
  for (const double offset : {-9.0, 5.0, 20.0}) {
    const Outcome outcome =
        PlannedRace{.track = straight_road(3000), .placing = {{{10, 60}, {offset, 0}}}}.run();
    EXPECT_EQ(outcome.attacker_off_track, 1) << offset;
    EXPECT_FALSE(outcome.contact) << offset;
    EXPECT_LT(std::abs(outcome.attacker.y), 4) << offset;
    EXPECT_GT(outcome.attacker.speed, 30) << offset;
  }
}

TEST(CircuitPlanner, KeepsClearOfABlocker) {
  PlannedRace race = race_on("mini-hall");
  race.defender = "blocker";
  for (int number = 0; number < 4; ++number) EXPECT_FALSE(race.run(number).contact) << number;
}

}  // namespace
}  // namespace vecgame::test
