// Times a pilot's commands, and whole races on tyres.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <filesystem>

#include "app/race_request.hpp"
#include "race/circuit/hard_road.hpp"
#include "race/lidar.hpp"
#include "timing.hpp"
#include "vecgame/pilot/pilot.hpp"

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

/// Along a hall with a moved wall, two metres behind another car; and standing, with no pose.
void time_scans() {
  using namespace vecgame;
  const Batch batch = plan_races({.scenario = "hall"});
  const auto& setup = std::get<CircuitSetup>(batch.scenario.setup);
  const Track& map = *setup.track;
  const Lidar lidar(true_track(map, setup.car, {.wall = 0.2}), setup.car, 1080);
  PilotSettings settings(setup.car, chassis_of(setup, kAttacker));
  Random random;
  for (const double speed : {3.0, 0.0}) {
    settings.localise = speed == 0;
    Pilot pilot(map, setup.car, settings);
    Detector detector(map, setup.car, lidar.mount());
    std::vector<double> times;
    for (double time = 0; time < 30 && (speed > 0 || !pilot.belief().own); time += 0.025) {
      const TrackSample own = map.at(speed * time), other = map.at(speed * time + 2);
      const Lidar::Target body{
          {other.x, other.y, setup.car.length, setup.car.width, other.heading}};
      const std::vector<float> ranges =
          lidar.ranges({{{own.x, own.y, own.heading}}, 1}, {&body, 1}, {}, random);
      if (speed > 0) pilot.observe_pose(time, own.x, own.y, own.heading, speed);
      const Clock::time_point started = Clock::now();
      pilot.observe_scan(time, lidar.scan(ranges), detector);
      times.push_back(seconds_since(started));
      pilot.command(time);
    }
    std::ranges::sort(times);
    const double slow = times[times.size() * 99 / 100];
    fmt::print(
        "{} scans of 1,080 beams, {}: median {:.0f} us, p99 {:.0f} us, {:.1f} % of the period\n",
        times.size(), speed > 0 ? "racing" : "to find its place", 1e6 * median(times), 1e6 * slow,
        100 * slow / settings.planner.period);
  }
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
