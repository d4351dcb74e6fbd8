#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "io/track_file.hpp"
#include "race/simulator.hpp"
#include "support/paths.hpp"
#include "support/roads.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/speed_profile.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::test {
namespace {

using detail::CircuitSetup;
using detail::kAttacker;
using detail::kDefender;
using detail::Scenario;
using ::testing::HasSubstr;

/// A race between scripted drivers, with the car that suits the road's scale.
Scenario scripted_race(const Track& track, const char* defender, double pace = 0.8) {
  const bool model = track.min_width() < 3;
  return {.time_step = model ? 0.01 : 0.02,
          .steps = 3000,
          .drivers = {"line", defender},
          .setup = CircuitSetup{.track = track, .car = model ? kModelCar : Car{}, .pace = pace}};
}

CircuitSetup& circuit_of(Scenario& scenario) { return std::get<CircuitSetup>(scenario.setup); }

std::string circuit_refusal(const Scenario& scenario, const detail::RaceId& id = {}) {
  try {
    detail::Simulator(scenario).start(id);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

double seconds_at_limit(const SpeedProfile& limit, double from, double to) {
  double seconds = 0;
  for (int i = 0; i < 4000; ++i) {
    seconds += (to - from) / 4000 / limit.at(from + (to - from) * (i + 0.5) / 4000);
  }
  return seconds;
}

/// Every scripted driver stays on the road, and `line` keeps to the limit speed.
void expect_scripts_to_race(const std::string& name) {
  SCOPED_TRACE(name);
  const Track track = detail::read_track(name).track;
  Scenario line = scripted_race(track, "line");
  detail::Simulator simulator(line);
  detail::Recording recording;
  const detail::Figures figures = simulator.race({.seed = 1}, &recording);
  EXPECT_EQ(figures.attacker_off_track + figures.defender_off_track, 0);

  const CarState start = recording.states[kDefender][0];
  const double s = track.project({start.x, start.y}).s;
  const SpeedProfile limit(track, detail::cars_of(circuit_of(line))[kDefender]);
  const double ideal = seconds_at_limit(limit, s, s + figures.defender_laps * track.length());
  EXPECT_NEAR(ideal / (simulator.step() * line.time_step), 1, 0.02);

  Scenario weaving = scripted_race(track, "blocker", 1);
  weaving.drivers[kAttacker] = "erratic";
  const detail::Figures weaved = detail::Simulator(weaving).race({.seed = 1});
  EXPECT_EQ(weaved.attacker_off_track + weaved.defender_off_track, 0);
}

TEST(CircuitVenue, OurTracksCanBeRaced) {
  ASSERT_GE(detail::built_in_tracks().size(), 9);
  for (const auto name : detail::built_in_tracks()) expect_scripts_to_race(std::string(name));
}

TEST(CircuitVenue, RealTracksCanBeRaced) {
  const auto folder = shared_dir() / "tracks";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "needs the third-party tracks in ../shared";
  int raced = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.path().extension() != ".csv") continue;
    EXPECT_TRUE(detail::read_track(entry.path()).track.closed()) << entry.path();
    expect_scripts_to_race(entry.path());
    ++raced;
  }
  EXPECT_GE(raced, 24);
}

TEST(CircuitVenue, StartsFollowTheRules) {
  for (const char* name : {"harbour", "hill-climb", "mini-corridors"}) {
    const Track track = detail::read_track(name).track;
    Scenario scenario = scripted_race(track, "line");
    const auto venue = detail::make_venue(scenario);
    const SpeedProfile limit(track, at_pace(circuit_of(scenario).car, 0.8));
    detail::Random random(7);
    double furthest = 0;
    for (int i = 0; i < 30; ++i) {
      const detail::Start start = venue->draw_start(random);
      EXPECT_NEAR(seconds_at_limit(limit, start.s[kAttacker], start.s[kDefender]), 1.5, 0.501);
      for (const detail::Role role : detail::kRoles) {
        const CarState& car = start.cars[role];
        EXPECT_NEAR(car.speed, limit.at(start.s[role]), 1e-9);
        EXPECT_NEAR(track.project({car.x, car.y}).offset, 0, 1e-9);
      }
      furthest = std::max(furthest, start.s[kDefender] / track.length());
    }
    EXPECT_TRUE(track.closed() ? furthest > 0.8 : furthest < 0.2) << name;
  }
}

TEST(CircuitVenue, NoCarStartsFasterThanItCanCorner) {
  const Track track(circle_points(75, 300));
  const auto start = detail::make_venue(scripted_race(track, "line", 1.2))->place({{0, 50}});
  EXPECT_NEAR(start.cars[kAttacker].speed, 30, 0.01);
  EXPECT_NEAR(start.cars[kDefender].speed, 36, 0.01);
}

TEST(CircuitVenue, ACarShortOfTheLineStartsBehindOnePastIt) {
  const Track track(circle_points(100, 300));
  const auto start =
      detail::make_venue(scripted_race(track, "line"))->place({{track.length() - 10, 15}});
  EXPECT_NEAR(start.s[kDefender] - start.s[kAttacker], 25, 1e-9);
}

TEST(CircuitVenue, PaceZeroParksTheDefender) {
  Scenario scenario = scripted_race(straight_road(2000), "erratic", 0);
  const detail::Figures figures = detail::Simulator(scenario).race({});
  EXPECT_EQ(figures.defender_laps, 0);
  EXPECT_EQ(figures.collisions, 1);
}

TEST(CircuitVenue, TheDefenderMayHaveItsOwnCar) {
  Scenario scenario = scripted_race(figure_eight(), "line", 0.5);
  const detail::Settings settings = detail::settings_of(scenario);
  detail::find_setting(settings, "car.top_speed").assign(50.0);
  detail::find_setting(settings, "defender.car.width").assign(2.5);
  const auto scenery = detail::make_venue(scenario)->scenery();
  EXPECT_EQ(scenery.cars[kAttacker].width, 2);
  EXPECT_EQ(scenery.cars[kDefender].width, 2.5);
  EXPECT_EQ(scenery.cars[kDefender].top_speed, 25);
  EXPECT_EQ(scenery.left_edge.size(), scenery.right_edge.size());
}

TEST(CircuitVenue, RefusesWhatCannotBeRaced) {
  const Track road = straight_road(500);
  EXPECT_THAT(circuit_refusal(scripted_race(road, "bloker")), HasSubstr("blocker"));
  EXPECT_THAT(circuit_refusal(scripted_race(road, "joint")), HasSubstr("only on the ring"));
  EXPECT_THAT(circuit_refusal(scripted_race(straight_road(20), "line")), HasSubstr("too short"));
  EXPECT_THAT(circuit_refusal(scripted_race(road, "line"), {.placing = detail::Placing{{9, 600}}}),
              HasSubstr("the defender cannot start at s = 600"));
  Scenario scenario = scripted_race(road, "line");
  circuit_of(scenario).defender_car.length = 1;
  EXPECT_THAT(circuit_refusal(scenario), HasSubstr("defender.car.length"));
}

}  // namespace
}  // namespace vecgame::test
