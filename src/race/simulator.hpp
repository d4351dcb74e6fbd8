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
  std::vector<std::vector<CarState>> states;  ///< From step 0, the start.
  std::vector<DecisionRecord> decisions;
  std::vector<Account> accounts;  ///< Empty for a car with no pilot.
  std::vector<Event> events;
  std::vector<Standing> standings;
};

/// Runs one scenario's races, one after another. Use one for each thread.
class Simulator {
 public:
  /// A driver given here takes the place of the one that the scenario names.
  explicit Simulator(const Scenario& scenario, std::vector<std::unique_ptr<Driver>> drivers = {});

  Figures race(const RaceId& id, Recording* recording = nullptr);

  /// The same race in pieces, for a caller with a loop of its own.
  void start(const RaceId& id, Recording* recording = nullptr);
  void advance(int steps);
  bool over() const { return step_ >= steps_ || referee_->over(); }
  Figures figures() const;
  void measure_closeness() { referee_->measures_closeness = true; }
  Closeness closeness() const { return referee_->closeness(); }
  std::vector<Standing> standings() const { return referee_->standings(); }

  void finish() {
    for (const auto& driver : drivers_) driver->finish();
  }

  /// Saves working out again what this scenario has in common with the other's.
  void inherit(Simulator retired) { venue_->inherit(*retired.venue_); }

  int step() const { return step_; }
  const CarState& state(Role role) const { return states_[role]; }
  double start_s(Role role) const { return grid_.s[role]; }
  std::span<const Role> roles() const { return roles_of(states_.size()); }
  /// Its views last until the next call.
  Observation observation(Role role);
  const Venue& venue() const { return *venue_; }

 private:
  void ask_driver(Role role);
  void move_cars(int steps);
  std::span<const Obstacle> obstacles_at(int step);
  template <class StateOf>
  Role list_others(Role role, StateOf state_of);
  template <class StateOf>
  std::span<const CarState> nearest_first(Role role, StateOf state_of);

  double time_step_;
  int steps_;
  std::unique_ptr<Venue> venue_;
  std::unique_ptr<Referee> referee_;
  std::vector<std::unique_ptr<Vehicle>> vehicles_;
  std::vector<std::unique_ptr<Driver>> drivers_;
  std::vector<std::optional<Sensors>> sensors_;

  Start grid_;
  int step_ = 0;
  int adjusted_ = 0;
  int fell_back_ = 0;
  std::vector<CarState> states_;
  std::vector<DriverCommand> commands_;
  std::vector<Motion> motion_;
  std::vector<CarState> others_;
  std::vector<Obstacle> obstacles_;
  Recording* recording_ = nullptr;
};

}  // namespace vecgame::detail
