#include <gtest/gtest.h>

#include "app/race_request.hpp"
#include "app/scenario_file.hpp"
#include "race/ring/odometer.hpp"
#include "race/ring/path.hpp"
#include "reference/plain_race.hpp"

namespace vecgame::detail {
namespace {

using Counts = std::array<double, 4>;

std::vector<Figures> ring_figures(const RaceRequest& request) {
  std::vector<Figures> all;
  run_batch(plan_races(request), {1}, [&](std::int64_t, const Figures& figures, const Recording*) {
    all.push_back(figures);
  });
  return all;
}

/// Passed, off track, contact and clean, over the follow-up's four starts and 125 weights.
Counts weight_grid_counts(const std::string& attacker) {
  Scenario scenario = read_scenario("three-cost");
  scenario.drivers[kAttacker] = attacker;
  PerCar<RingEntrant>& entrants = std::get<RingSetup>(scenario.setup).entrants;
  entrants[kDefender].start = {0, 325};
  Totals totals;
  for (const Point start : {Point{117, 303}, {219, 240}, {171, 319}, {136, 254}}) {
    entrants[kAttacker].start = {start.x, start.y};
    for (const double progress : {0.001, 0.25075, 0.5005, 0.75025, 1.0}) {
      for (const double bounds : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        for (const double proximity : {0.0, 0.25, 0.5, 0.75, 1.0}) {
          entrants[kAttacker].weights = {progress, bounds, proximity};
          totals.add(Simulator(scenario).race({}));
        }
      }
    }
  }
  return {totals.of("passed"), totals.of("off_track"), totals.of("contact"), totals.of("clean")};
}

TEST(WeightGrid, Scalar) { EXPECT_EQ(weight_grid_counts("scalar"), (Counts{318, 125, 74, 124})); }
TEST(WeightGrid, Paper) { EXPECT_EQ(weight_grid_counts("paper"), (Counts{444, 76, 63, 305})); }
TEST(WeightGrid, Certified) {
  EXPECT_EQ(weight_grid_counts("certified"), (Counts{500, 0, 0, 500}));
}

void expect_plain_figures(const RaceRequest& request) {
  const Batch batch = plan_races(request);
  Simulator simulator(batch.scenario);
  for (std::int64_t race = 0; race < batch.races; ++race) {
    simulator.start(batch.id(race));
    Start start = {{simulator.state(kAttacker), simulator.state(kDefender)}};
    for (const Role role : kRoles)
      start.s[role] = polar_angle({start.cars[role].x, start.cars[role].y});
    const Figures plain = plain_ring_race(batch.scenario, start);
    const Figures tuned = simulator.race(batch.id(race));
    for (const FigureColumn& column : kFigureColumns) {
      EXPECT_NEAR(column.of(tuned), column.of(plain), 1e-9) << column.name << " of race " << race;
    }
  }
}

TEST(RingRace, MatchesThePlainRace) {
  for (const char* attacker : {"scalar", "paper", "certified"}) {
    SCOPED_TRACE(attacker);
    expect_plain_figures({.scenario = "paper", .attacker = attacker, .races = 40});
    expect_plain_figures({.scenario = "three-cost", .attacker = attacker, .races = 8});
  }
}

TEST(RingRace, MatchesThePlainRaceWithOtherConstants) {
  for (const char* horizon : {"horizon=5", "horizon=150"}) {
    SCOPED_TRACE(horizon);
    expect_plain_figures({.scenario = "paper",
                          .assignments = {horizon, "steps=600", "ring.inner_radius=290",
                                          "car.steering_degrees=1.5", "car.rear_axle=2"},
                          .races = 5});
  }
}

TEST(RingRace, DoesNotDependOnTheRacesBeforeIt) {
  for (const char* scenario : {"paper", "paper-replan"}) {
    const Figures alone = ring_figures({.scenario = scenario, .only = 9}).front();
    EXPECT_TRUE(ring_figures({.scenario = scenario, .races = 10}).back() == alone) << scenario;
  }
}

TEST(RingRace, DoesNotDependOnTheSimulatorThatItInheritsFrom) {
  const Scenario scenario = read_scenario("paper");
  const Figures fresh = Simulator(scenario).race({});
  for (const char* change : {"attacker.weights=1,2", "attacker.top_speed=20", "horizon=50",
                             "time_step=0.04", "car.steering_degrees=2", "car.rear_axle=2"}) {
    Simulator retired(plan_races({.scenario = "paper", .assignments = {change}}).scenario);
    retired.race({});
    Simulator heir(scenario);
    heir.inherit(std::move(retired));
    EXPECT_TRUE(heir.race({}) == fresh) << change;
  }
}

TEST(RingRace, RecordsTheDecisionsThatWerePlayed) {
  const Batch batch = plan_races({.scenario = "paper", .starts = "paper"});
  Simulator simulator(batch.scenario);
  Recording recording;
  EXPECT_TRUE(simulator.race(batch.id(0), &recording) == simulator.race(batch.id(0)));
  ASSERT_EQ(recording.decisions.size(), 40);
  for (const DecisionRecord& decision : recording.decisions) {
    const CarState& reached = recording.states[decision.car][decision.step + 75];
    EXPECT_EQ(squared_gap(decision.ego_paths[decision.result.row].back(), {reached.x, reached.y}),
              0);
  }
}

TEST(PaperReplan, CollidesOnlyFromStartsInCollision) {
  const RaceRequest request = {.scenario = "paper-replan", .starts = "paper"};
  const std::vector<Placing> starts = plan_races(request).starts;
  const std::vector<Figures> races = ring_figures(request);
  int passes = 0;
  for (std::size_t race = 0; race < races.size(); ++race) {
    const double gap = 2 * 325 * std::abs(std::sin((starts[race].s[0] - starts[race].s[1]) / 2));
    EXPECT_EQ(races[race].collisions, gap < 45 ? 1 : 0) << "race " << race;
    EXPECT_FALSE(races[race].off_track) << "race " << race;
    passes += races[race].passes;
  }
  EXPECT_GE(passes, 24);
}

}  // namespace
}  // namespace vecgame::detail
