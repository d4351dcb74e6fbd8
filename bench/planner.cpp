// Times whole planning calls on states taken from races, and the pair scoring inside them.

#include "vecgame/planner/planner.hpp"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <limits>

#include "base/random.hpp"
#include "io/scenario_file.hpp"
#include "race/simulator.hpp"
#include "reference/clearance_plain.hpp"

namespace {

using namespace vecgame;
using detail::kAttacker;
using detail::kDefender;
namespace planning = detail::planning;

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

/// Cars that fan out down a straight road from `start`.
planning::Poses fan(std::size_t count, std::size_t steps, double start, detail::Random& random) {
  using planning::Poses;
  Poses poses(count, steps + 1);
  for (std::size_t i = 0; i < count; ++i) {
    const double stride = random.uniform(2, 4), heading = random.uniform(-0.05, 0.05);
    for (std::size_t t = 0; t <= steps; ++t) {
      const double x = start + stride * static_cast<double>(t), y = (x - start) * heading;
      const double values[] = {x, y, std::cos(heading), std::sin(heading), x, y, 1, 0};
      for (int field = 0; field < Poses::kFields; ++field) {
        poses.run(t, static_cast<Poses::Field>(field))[i] = static_cast<float>(values[field]);
      }
    }
  }
  return poses;
}

void time_pair_scoring() {
  constexpr std::size_t kSteps = 28;  // The default horizon of a full-size car.
  const planning::ClearanceRule rule{.own_half_length = 2.35F,
                                     .own_half_width = 1,
                                     .opponent_half_length = 2.35F,
                                     .opponent_half_width = 1,
                                     .other_level = 60,
                                     .near_steps = 4,
                                     .overlap = 4.7F,
                                     .settling = 0.05F,
                                     .gap_scale = std::vector<float>(kSteps, 1),
                                     .overlap_scale = std::vector<float>(kSteps, 1)};
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  fmt::print("Pair scoring: all pairs over {} steps, with {}\n", kSteps,
             hwy::TargetName(targets & -targets));
  fmt::print("  candidates   plain us  vector us  ratio\n");
  detail::Random random(1);
  for (const Size size : kSizes) {
    const std::size_t count = static_cast<std::size_t>(size.lanes) * size.speeds;
    const planning::Poses own = fan(count, kSteps, 0, random);
    const planning::Poses opponent = fan(count, kSteps, 10, random);
    std::vector<float> near(planning::Poses::padded(count)), whole(near.size());
    const auto best = [&](const auto& kernel) {
      const auto all_pairs = [&] {
        for (std::size_t row = 0; row < count; ++row) {
          kernel(rule, own, row, opponent, count, {near, whole});
        }
      };
      double least = std::numeric_limits<double>::infinity();
      for (int round = 0; round < 3; ++round) least = std::min(least, microseconds(all_pairs));
      return least;
    };
    const double plain = best(planning::measure_clearances_plain);
    const double vector = best(planning::measure_clearances);
    fmt::print("  {:10} {:10.1f} {:10.1f} {:6.1f}\n", count, plain, vector, plain / vector);
  }
}

}  // namespace

int main() try {
  time_calls("circuit");
  time_calls("f1tenth");
  time_pair_scoring();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
