// Times a pilot's commands, and whole races on tyres.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

#include "app/race_request.hpp"
#include "timing.hpp"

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

}  // namespace

int main() try {
  fmt::print("A command, with its readings and any replanning; a race, on one core\n");
  fmt::print("{:<14}{:>10}{:>10}{:>14}{:>13}\n", "scenario", "median us", "p99 us", "of the period",
             "real time");
  for (const char* name : {"f1tenth-real", "circuit-real"}) time_scenario(name);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
