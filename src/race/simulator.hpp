#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "race/scenario.hpp"

namespace vecgame::detail {

/// Which race to run. A seed and a number fix all that is random in it, whoever drives.
struct RaceId {
  std::uint64_t seed = 0;
  std::int64_t number = 0;
  std::optional<Placing> placing;  ///< In place of the seeded start.
};

/// A race, kept for a trace or a replay.
struct Recording {
  bool with_decisions = true;
  PerCar<std::vector<CarState>> states;  ///< From step 0, the start.
  std::vector<DecisionRecord> decisions;
  PerCar<std::vector<BeliefRecord>> beliefs;
  std::vector<Event> events;
};

/// Runs one scenario's races, one after another. Use one for each thread.
class Simulator {
 public:
  /// A driver given here takes the place of the one that the scenario names.
  explicit Simulator(const Scenario& scenario, PerCar<std::unique_ptr<Driver>> drivers = {});

  Figures race(const RaceId& id, Recording* recording = nullptr);

  /// The same race in pieces, for a caller with a loop of its own.
  void start(const RaceId& id, Recording* recording = nullptr);
  void advance(int steps);
  bool over() const { return step_ >= steps_ || referee_->over(); }
  Figures figures() const;

  /// Saves working out again what this scenario has in common with the other's.
  void inherit(Simulator retired) { venue_->inherit(*retired.venue_); }

  int step() const { return step_; }
  const CarState& state(Role role) const { return states_[role]; }
  Observation observation(Role role) const;
  const Venue& venue() const { return *venue_; }

 private:
  void ask_driver(Role role);
  void move_cars(int steps);

  double time_step_;
  int steps_;
  std::unique_ptr<Venue> venue_;
  std::unique_ptr<Referee> referee_;
  PerCar<std::unique_ptr<Vehicle>> vehicles_;
  PerCar<std::unique_ptr<Driver>> drivers_;
  PerCar<std::optional<Sensors>> sensors_;

  int step_ = 0;
  int adjusted_ = 0;
  int fell_back_ = 0;
  PerCar<CarState> states_;
  PerCar<DriverCommand> commands_;
  PerCar<Motion> motion_;
  Recording* recording_ = nullptr;
};

}  // namespace vecgame::detail
