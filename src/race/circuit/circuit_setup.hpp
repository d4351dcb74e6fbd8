#pragma once

#include <memory>
#include <optional>
#include <string>

#include "race/setting.hpp"
#include "race/venue.hpp"
#include "vecgame/planner/settings.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

struct Scenario;

/// Below this pace the defender is parked.
inline constexpr double kSlowestPace = 0.01;

/// A race on a road read from a centre line.
struct CircuitSetup {
  std::string track_name;  ///< The key "track": a built-in name or a file.
  double track_width = 0;  ///< The road's total width in place of the file's, unless it is 0.
  std::string track_shape = "auto";  ///< Or "open" or "closed".
  std::optional<Track> track;        ///< `load_scenario_track` (io/scenario_file.hpp) fills it in.
  Car car;
  Car defender_car = {0, 0, 0, 0, 0, 0, 0, 0, 0};  ///< Where it differs from `car`; 0 elsewhere.
  double pace = 0.8;                               ///< The defender's. At 0 it is parked.
  PerCar<PlannerSettings> planners;
};

/// The cars as they race, the defender's at its pace. Throws InputError for an unusable one.
PerCar<Car> cars_of(const CircuitSetup& setup);

/// The defender's car before its pace is applied.
Car unpaced_defender(const CircuitSetup& setup);

void add_settings(CircuitSetup& setup, Settings& settings);
std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup);

}  // namespace vecgame::detail
