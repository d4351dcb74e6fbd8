// Times whole planning calls on states taken from races.

#include "vecgame/planner/planner.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "app/scenario_file.hpp"
#include "race/simulator.hpp"

namespace {

using namespace vecgame;
using detail::kAttacker;
using detail::kDefender;

struct Size {
  int lanes, speeds;
  std::size_t calls = 1000;
};
constexpr Size kSizes[] = {{3, 3},        {5, 5},        {7, 4},       {7, 7},
                           {10, 10, 500}, {20, 10, 200}, {20, 20, 200}};

template <class Work>
double microseconds(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start)
      .count();
}

/// Both cars' states at each call of one race.
using Duel = std::vector<detail::PerCar<CarState>>;

/// Races against the blocker, cut off at the pass: calls with the opponent gone are cheaper.
std::vector<Duel> record_duels(detail::Scenario scenario, double period, std::size_t calls) {
  scenario.drivers[kDefender] = "blocker";
  detail::Simulator simulator(scenario);
  std::vector<Duel> duels;
  for (std::int64_t number = 0; calls > 0; ++number) {
    simulator.start({.number = number});
    Duel& duel = duels.emplace_back();
    for (; calls > 0 && !simulator.over() && !simulator.figures().passed; --calls) {
      duel.push_back({simulator.state(kAttacker), simulator.state(kDefender)});
      simulator.advance(static_cast<int>(std::lround(period / scenario.time_step)));
    }
  }
  return duels;
}

std::vector<double> sorted_call_times(Planner& planner, const std::vector<Duel>& duels,
                                      std::size_t calls) {
  std::vector<double> times;
  for (const Duel& duel : duels) {
    planner.reset();
    for (const auto& cars : duel) {
      if (times.size() == calls) break;
      times.push_back(microseconds(
          [&] { benchmark::DoNotOptimize(&planner.plan(cars[kAttacker], cars[kDefender])); }));
    }
  }
  std::ranges::sort(times);
  return times;
}

void time_calls(const std::string& name) {
  detail::Scenario scenario = detail::read_scenario(name);
  detail::load_scenario_files(scenario);
  const auto& setup = std::get<detail::CircuitSetup>(scenario.setup);
  PlannerSettings settings = setup.planners[kAttacker];
  const std::vector<Duel> duels = record_duels(scenario, settings.period, Size{}.calls);

  fmt::print("{}: calls in close racing, period {} ms\n", name, 1e3 * settings.period);
  fmt::print("  candidates  calls  set-up ms  median us     p99 us  p99 / period\n");
  for (const Size size : kSizes) {
    settings.lanes = size.lanes;
    settings.speeds = size.speeds;
    std::optional<Planner> planner;
    const double set_up = microseconds([&] { planner.emplace(*setup.track, setup.car, settings); });
    const std::vector<double> times = sorted_call_times(*planner, duels, size.calls);
    const double p99 = times[size.calls * 99 / 100];
    fmt::print("  {:10} {:6} {:10.1f} {:10.0f} {:10.0f} {:11.2f} %\n", size.lanes * size.speeds,
               size.calls, set_up / 1e3, times[size.calls / 2], p99, p99 / settings.period / 1e4);
  }
}

/// For planner_frenetix.py: the road, the horizon, the states of each call, and our median times.
void export_calls() {
  detail::Scenario scenario = detail::read_scenario("circuit");
  detail::load_scenario_files(scenario);
  const auto& setup = std::get<detail::CircuitSetup>(scenario.setup);
  const std::vector<Duel> duels = record_duels(scenario, 0.1, 400);
  nlohmann::json out = {{"track", setup.track_name}};
  for (const Duel& duel : duels) {
    for (const auto& [own, other] : duel)
      out["calls"].push_back({own.x, own.y, own.speed, other.x, other.y, other.speed});
  }
  for (const Size size : {Size{7, 4}, Size{10, 10}, Size{20, 20}}) {
    Planner planner(*setup.track, setup.car, {.lanes = size.lanes, .speeds = size.speeds});
    const std::vector<double> times = sorted_call_times(planner, duels, 400);
    out["sizes"].push_back(
        {size.lanes, size.speeds, times[times.size() / 2], times[times.size() * 99 / 100]});
    out["horizon"] = planner.plan(duels[0][0][kAttacker]).trajectory.back().time;
  }
  fmt::print("{}\n", out.dump());
}

}  // namespace

int main(int argc, char** /*argv*/) try {
  if (argc > 1) return export_calls(), 0;
  time_calls("circuit");
  time_calls("f1tenth");
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
