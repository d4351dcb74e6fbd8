#pragma once

#include <memory>
#include <string>
#include <variant>

#include "base/setting.hpp"
#include "race/circuit/circuit_setup.hpp"
#include "race/ring/ring_setup.hpp"
#include "race/variant.hpp"
#include "race/venue.hpp"

namespace vecgame::detail {

inline constexpr int kMaxRaceSteps = 1'000'000;

/// Everything about a race but its start.
struct Scenario {
  std::string name;  ///< As the user gave it: a built-in name or a path.
  double time_step = 0;
  int steps = 0;
  PerCar<std::string> drivers = {"certified", "scalar"};
  std::variant<RingSetup, CircuitSetup> setup;
  Rules rules;  ///< The caller's, which can drive by these names.
  Variants variants;
};

/// The scenario's keys, bound to its fields: "time_step", "steps", "attacker.driver",
/// "defender.driver", and those of its setup.
Settings settings_of(Scenario& scenario);

/// One of those keys. A zone is made by the first key that names it. Throws InputError.
Setting setting_of(Scenario& scenario, std::string_view key);

/// The kind of driver in each car.
std::vector<std::string> drivers_of(const Scenario& scenario);
Scenario with_drivers(Scenario scenario, const std::vector<std::string>& drivers);

/// Throws InputError if the settings do not fit together.
std::unique_ptr<Venue> make_venue(const Scenario& scenario);

}  // namespace vecgame::detail
