// Times a pilot's commands, and whole races on tyres.

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>

#include "app/race_request.hpp"
#include "reference/lidar.hpp"
#include "timing.hpp"
#include "vecgame/planner/planner.hpp"

namespace {

using namespace vecgame::detail;
using namespace vecgame::bench;

class TimedDriver final : public Driver {
 public:
  TimedDriver(std::unique_ptr<Driver> driver, std::vector<double>& times)
      : driver_(std::move(driver)), times_(times) {}

  void start(Random random, double own_s, double opponent_s) override {
    driver_->start(random, own_s, opponent_s);
  }

  DriverCommand drive(const Observation& observation) override {
    const Clock::time_point started = Clock::now();
    const DriverCommand command = driver_->drive(observation);
    times_.push_back(seconds_since(started));
    return command;
  }

 private:
  std::unique_ptr<Driver> driver_;
  std::vector<double>& times_;
};

void time_scenario(const std::string& name) {
  const Batch batch = plan_races({.scenario = name});
  const Scenario& scenario = batch.scenario;
  const std::unique_ptr<Venue> venue = make_venue(scenario);
  std::vector<double> times;
  std::vector<std::unique_ptr<Driver>> drivers;
  drivers.push_back(
      std::make_unique<TimedDriver>(venue->make_driver(kAttacker, "certified"), times));
  Simulator simulator(scenario, std::move(drivers));
  const Clock::time_point started = Clock::now();
  for (std::int64_t race = 0; race < batch.races; ++race) simulator.race(batch.id(race));
  const double pace =
      static_cast<double>(times.size()) * scenario.time_step / seconds_since(started);
  std::ranges::sort(times);
  const double slow = times[times.size() * 99 / 100];
  const double period = std::get<CircuitSetup>(scenario.setup).planners[kAttacker].period;
  fmt::print("{:<14}{:>10.1f}{:>10.1f}{:>12.2f} %{:>12.0f}x\n", name, 1e6 * times[times.size() / 2],
             1e6 * slow, 100 * slow / period, pace);
}

/// The same race with and without a log, by turns. Each command counts at its quickest, so that the
/// machine's own pauses drop out.
void time_recording() {
  const Batch batch = plan_races({.scenario = "hall", .assignments = {"steps=6000"}});
  const auto log = std::filesystem::temp_directory_path() / fmt::format("vecgame-{}", getpid());
  std::array<std::vector<double>, 2> least;
  for (int round = 0; round < 14; ++round) {
    Scenario scenario = batch.scenario;
    if (round % 2 == 1) std::get<CircuitSetup>(scenario.setup).record = log;
    std::vector<double> times, &kept = least[round % 2];
    std::vector<std::unique_ptr<Driver>> drivers;
    const std::unique_ptr<Venue> venue = make_venue(scenario);
    drivers.push_back(
        std::make_unique<TimedDriver>(venue->make_driver(kAttacker, "certified"), times));
    Simulator(scenario, std::move(drivers)).race(batch.id(0));
    std::filesystem::remove(log);
    kept.resize(times.size(), 1);
    std::ranges::transform(kept, times, kept.begin(), std::ranges::min);
  }
  for (std::vector<double>& times : least) std::ranges::sort(times);
  const std::size_t slow = least[0].size() * 99 / 100;
  fmt::print("Recording adds {:.1f} % to the 99th percentile\n",
             100 * (least[1][slow] / least[0][slow] - 1));
}

/// Both over one lap, two metres behind another car.
void time_scans() {
  using namespace vecgame;
  const Batch batch = plan_races({.scenario = "f1tenth-real"});
  const auto& setup = std::get<CircuitSetup>(batch.scenario.setup);
  Detector detector(*setup.track, setup.car);
  Planner planner(*setup.track, setup.car,
                  {.period = 0.05, .chassis = chassis_of(setup, kAttacker)});
  std::vector<double> scans, plans;
  for (int call = 0; 0.15 * call < setup.track->length(); ++call) {
    const TrackSample own = setup.track->at(0.15 * call), other = setup.track->at(0.15 * call + 2);
    const CarState state{own.x, own.y, own.heading, 3};
    const Obstacle body{other.x, other.y, setup.car.length, setup.car.width, other.heading};
    const PlainLidar lidar(*setup.track, 0.15 * call, state, {}, {&body, 1});
    Clock::time_point started = Clock::now();
    benchmark::DoNotOptimize(detector.detect(lidar.scan(), own.x, own.y, own.heading).cars.size());
    scans.push_back(seconds_since(started));
    started = Clock::now();
    benchmark::DoNotOptimize(&planner.plan(state, {other.x, other.y, other.heading, 3}));
    plans.push_back(seconds_since(started));
  }
  fmt::print("A scan of 1,080 beams takes {:.1f} us: {:.2f} of a planning call\n",
             1e6 * median(scans), median(scans) / median(plans));
}

}  // namespace

int main() try {
  fmt::print("A command, with its readings and any replanning; a race, on one core\n");
  fmt::print("{:<14}{:>10}{:>10}{:>14}{:>13}\n", "scenario", "median us", "p99 us", "of the period",
             "real time");
  for (const char* name : {"hall", "f1tenth-real", "circuit-real"}) time_scenario(name);
  time_recording();
  time_scans();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
