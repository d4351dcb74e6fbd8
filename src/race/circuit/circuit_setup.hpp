#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "base/setting.hpp"
#include "race/circuit/racer.hpp"
#include "race/venue.hpp"
#include "vecgame/planner/planner.hpp"
#include "vecgame/world/track.hpp"
#include "world/car_fields.hpp"

namespace vecgame::detail {

struct Scenario;

/// Below this pace the defender is parked.
inline constexpr double kSlowestPace = 0.01;

inline constexpr std::size_t kMostRoadblocks = 1000;

/// Lists for the cars after the defender. A short list repeats, and an empty one gives the
/// defender's.
struct FieldSetup {
  std::vector<std::string> drivers;
  std::vector<double> paces;
  std::array<std::vector<double>, std::size(kCarFields)> car;  ///< In the order of `kCarFields`.
};

template <class T>
const T& field_value(const std::vector<T>& list, Role role, const T& defenders) {
  return role <= kDefender || list.empty() ? defenders : list[(role - 2) % list.size()];
}

/// One obstacle for each `s`. Each other list has as many values, or one for all, or none.
struct ObstacleSetup {
  std::vector<double> s, offset, length, width, until;
};

/// A race on a road read from a centre line.
struct CircuitSetup {
  std::string track_name;  ///< The key "track": a built-in name or a file.
  double track_width = 0;  ///< The road's total width in place of the file's, unless it is 0.
  std::string track_shape = "auto";  ///< Or "open" or "closed".
  std::string track_columns;         ///< As `--columns` takes them.
  std::vector<double> track_start;   ///< x, y and heading, or nothing.
  std::optional<Track> track;        ///< `load_scenario_files` (app/scenario_file.hpp) fills it in.
  Car car;
  Car defender_car = {0, 0, 0, 0, 0, 0, 0, 0, 0};  ///< Where it differs from `car`; 0 elsewhere.
  double pace = 0.8;                               ///< The defender's. At 0 it is parked.
  PerCar<PlannerSettings> planners;      ///< `load_scenario_files` fills in their race lines.
  PerCar<std::string> race_lines;        ///< Their files, if any.
  PerCar<bool> pilots{};                 ///< Whether a method drives through a `Pilot`.
  std::string model = "kinematic";       ///< Or "tyres".
  std::string drive = "acceleration";    ///< Or "speed": which of a pilot's commands the car takes.
  Chassis chassis = {0, 0, 0, 0, 0, 0};  ///< Where one of these six is 0, the typical figure.
  Chassis belief = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};  ///< Told to pilots, over the truth.
  SensorSetup sensors;
  std::string grid = "centre";  ///< Or "line" or "abreast": where seeded starts put the cars.
  Draw draw;
  int cars = 2;
  bool standing_start = false;
  FieldSetup field;
  ObstacleSetup obstacles;
  FlawSetup flaws;  ///< Of every car that no script drives.
  BreakdownSetup breakdown;
  Hardships hardships;
  ClubSetup club;
  std::string stranded = "no";  ///< Or how the attacker starts: "wall" or "backwards".
  PerCar<bool> localises{};
  PerCar<bool> slows_when_blind = {true, true};
  std::map<std::string, Zone> zones;  ///< The attacker's, by name.
  std::string record;                 ///< Where the attacker's pilot logs. It is no key.
};

double pace_of(const CircuitSetup& setup, Role role);

/// The cars as they race, each at its pace. Throws InputError for an unusable one.
std::vector<Car> cars_of(const CircuitSetup& setup);

/// A car before its pace is applied.
Car unpaced_car(const CircuitSetup& setup, Role role);

/// Throws InputError if the lists do not fit together.
std::vector<Roadblock> obstacles_of(const CircuitSetup& setup, double time_step);

/// A car's true chassis, and the one that its pilot is told. Both throw InputError if it is
/// unusable.
Chassis chassis_of(const CircuitSetup& setup, Role role);
Chassis believed_chassis(const CircuitSetup& setup, Role role);

std::vector<Zone> zones_of(const CircuitSetup& setup);

/// What a car's planner is set up with, but for its method and its rivals.
PlannerSettings planner_settings(const CircuitSetup& setup, Role role);

/// A planner like a car's, to ask for the line that it drives when nobody is in the way.
Planner planner_of(const CircuitSetup& setup, Role role);

void add_settings(CircuitSetup& setup, Settings& settings);
std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup);

}  // namespace vecgame::detail
