// The ring races: tuned against plain on one core, and two threads against one.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <functional>
#include <numbers>

#include "app/race_request.hpp"
#include "reference/plain_race.hpp"
#include "report/race_report.hpp"

namespace {

using namespace vecgame::detail;

constexpr int kRounds = 7;

/// The least time of each job. They take turns, so that a busy moment cannot favour one.
std::vector<double> best_seconds(const std::vector<std::function<void()>>& jobs) {
  std::vector<double> best(jobs.size(), 1e300);
  for (int round = 0; round < kRounds; ++round) {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const auto started = std::chrono::steady_clock::now();
      jobs[i]();
      const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
      best[i] = std::min(best[i], took.count());
    }
  }
  return best;
}

Start start_of(Simulator& simulator, const RaceId& id) {
  simulator.start(id);
  Start start = {{simulator.state(kAttacker), simulator.state(kDefender)}};
  for (const Role role : kRoles) start.s[role] = start.cars[role].heading - std::numbers::pi / 2;
  return start;
}

void against_plain(std::string_view label, const RaceRequest& request) {
  const Batch batch = plan_races(request);
  Simulator placer(batch.scenario);
  std::vector<Start> starts;
  for (std::int64_t race = 0; race < batch.races; ++race) {
    starts.push_back(start_of(placer, batch.id(race)));
  }
  Totals plain, tuned;
  const auto run_plain = [&] {
    plain = {};
    for (const Start& start : starts) plain.add(plain_ring_race(batch.scenario, start));
  };
  // A new simulator each time, so that rolling out its fans is part of the cost.
  const auto run_tuned = [&] {
    tuned = {};
    Simulator simulator(batch.scenario);
    for (std::int64_t race = 0; race < batch.races; ++race)
      tuned.add(simulator.race(batch.id(race)));
  };
  const std::vector<double> seconds = best_seconds({run_plain, run_tuned});
  const bool agree =
      plain.of("passes") == tuned.of("passes") && plain.of("collisions") == tuned.of("collisions");
  const double to_microseconds = 1e6 / static_cast<double>(batch.races);
  fmt::print("{:<34}{:>9.0f}{:>9.1f}{:>8.1f}x   {}\n", label, seconds[0] * to_microseconds,
             seconds[1] * to_microseconds, seconds[0] / seconds[1], agree ? "same" : "DIFFERENT");
}

void against_one_thread() {
  const Batch batch = plan_races({.scenario = "paper", .attacker = "paper", .races = 10'000});
  std::string one, two;
  const auto run = [&](int threads, std::string& csv) {
    csv.clear();
    run_batch(batch, {threads}, [&](std::int64_t race, const Figures& figures, const Recording*) {
      csv += figures_csv_row(race, figures);
    });
  };
  const std::vector<double> seconds = best_seconds({[&] { run(1, one); }, [&] { run(2, two); }});
  const auto races = static_cast<double>(batch.races);
  fmt::print("\nOne thread {:.0f} races/s, two {:.0f}: {:.2f}x; the CSV bytes are {}\n",
             races / seconds[0], races / seconds[1], seconds[0] / seconds[1],
             one == two ? "the same" : "DIFFERENT");
}

RaceRequest seeded(const char* scenario, const char* attacker, std::int64_t races) {
  return {.scenario = scenario, .attacker = attacker, .races = races};
}

}  // namespace

int main() try {
  fmt::print("Microseconds a race on one core\n");
  fmt::print("{:<34}{:>9}{:>9}{:>9}   counts\n", "scenario, attacker", "plain", "tuned", "ratio");
  against_plain("paper, scalar", seeded("paper", "scalar", 200));
  against_plain("paper, paper", seeded("paper", "paper", 200));
  against_plain("paper, certified", seeded("paper", "certified", 200));
  against_plain("three-cost, certified", seeded("three-cost", "certified", 40));
  // Cars that start close together leave the fewest distances to skip.
  RaceRequest close = seeded("three-cost", "certified", 20);
  close.assignments = {"attacker.start=117,303", "defender.start=0,325"};
  against_plain("three-cost, from a close start", close);
  against_one_thread();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
