#include <algorithm>

#include "base/names.hpp"
#include "race/circuit/circuit_grid.hpp"
#include "race/circuit/circuit_referee.hpp"
#include "race/circuit/circuit_setup.hpp"
#include "race/circuit/planner_driver.hpp"
#include "race/circuit/racer.hpp"
#include "race/circuit/scripted_drivers.hpp"
#include "race/circuit/vehicles.hpp"
#include "race/scenario.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail {
namespace {

/// How far ahead false detections can be, for sensors with no limit of range.
constexpr double kPhantomLengths = 15;

void check_choice(std::string_view key, std::string_view value,
                  const std::vector<std::string_view>& known) {
  if (std::ranges::count(known, value) == 0) throw InputError(unknown_name(key, value, known));
}

void check_circuit_driver(Role role, std::string_view kind) {
  std::vector<std::string_view> known(kMethodNames.begin(), kMethodNames.end());
  std::erase(known, "joint");
  known.insert(known.end(), kScriptedDrivers.begin(), kScriptedDrivers.end());
  if (std::find(known.begin(), known.end(), kind) != known.end()) return;
  const std::string key =
      role > kDefender ? "field.drivers: " : std::string(role_name(role)) + ".driver: ";
  if (kind == "joint") {
    throw InputError(key +
                     "joint chooses for both cars at once, so it races only on the ring: on a "
                     "circuit each driver decides alone. Use certified");
  }
  throw InputError(key + unknown_name("driver", kind, known));
}

class CircuitVenue final : public Venue {
 public:
  CircuitVenue(const CircuitSetup& setup, double time_step)
      : setup_(setup),
        time_step_(time_step),
        cars_(cars_of(setup)),
        obstacles_(obstacles_of(setup, time_step)),
        grid_(track(), cars_,
              setup.standing_start || std::ranges::any_of(roles_of(cars_.size()),
                                                          [&](Role role) { return parked(role); }),
              setup.grid == "line" ? planned_line(setup, kAttacker) : RaceLine()) {
    check_choice("grid", setup.grid, {"centre", "line"});
    check_choice("model", setup.model, {"kinematic", "tyres"});
    check_choice("drive", setup.drive, {"acceleration", "speed"});
  }

  Start draw_start(Random& random) const override {
    return grid_.draw(random, setup_.draw, obstacles_);
  }
  Start place(const Placing& placing) const override { return grid_.place(placing); }

  std::unique_ptr<Vehicle> make_vehicle(Role role, const Driver& driver) override {
    const auto make =
        setup_.model == "tyres" && !driver.scripted() ? make_tyred_vehicle : make_kinematic_vehicle;
    return make(cars_[role], chassis_of(setup_, role), time_step_);
  }

  std::optional<Sensors> make_sensors(Role role, const Driver& driver) override {
    if (driver.scripted() || (setup_.sensors.exact() && !setup_.pilots[seat_of(role)]))
      return std::nullopt;
    return Sensors(setup_.sensors, time_step_, kPhantomLengths * cars_[role].length);
  }

  std::unique_ptr<Referee> make_referee() override {
    return std::make_unique<CircuitReferee>(track(), cars_, obstacles_);
  }

  std::unique_ptr<Driver> make_driver(Role role, std::string_view kind) override {
    check_circuit_driver(role, kind);
    if (parked(role)) return make_parked_driver();
    const Car opponent = class_of_rivals(role);
    if (auto driver = make_scripted_driver(kind, track(), cars_[role], opponent, time_step_)) {
      return driver;
    }
    PlannerSettings settings = setup_.planners[seat_of(role)];
    if (kind == "racer")
      return make_racer(track(), cars_[role], settings.race_line, pace_of(setup_, role));
    settings.method = *method_named(kind);
    settings.opponent = opponent;
    if (!setup_.pilots[seat_of(role)])
      return make_planner_driver(track(), cars_[role], settings, time_step_);
    settings.chassis = believed_chassis(setup_, role);
    return make_pilot_driver(track(), cars_[role], settings, setup_.sensors.noise,
                             setup_.drive == "speed");
  }

  Scenery scenery() const override {
    return {
        road_edge(track(), 1), road_edge(track(), -1), track().closed(), cars_, "m", obstacles_};
  }

  std::span<const Roadblock> obstacles() const override { return obstacles_; }

 private:
  const Track& track() const { return *setup_.track; }
  bool parked(Role role) const { return pace_of(setup_, role) < kSlowestPace; }

  /// A driver knows the largest and fastest car that it races, but not the pace of any.
  Car class_of_rivals(Role role) const {
    Car rival = unpaced_car(setup_, other(role));
    for (const Role each : roles_of(cars_.size())) {
      if (each == role) continue;
      for (const auto figure : {&Car::length, &Car::width, &Car::top_speed, &Car::grip}) {
        rival.*figure = std::max(rival.*figure, unpaced_car(setup_, each).*figure);
      }
    }
    return rival;
  }

  CircuitSetup setup_;
  double time_step_;
  std::vector<Car> cars_;
  std::vector<Roadblock> obstacles_;
  CircuitGrid grid_;
};

}  // namespace

std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup) {
  if (!setup.track) throw InputError("a circuit race needs a track, and none is loaded");
  return std::make_unique<CircuitVenue>(setup, scenario.time_step);
}

}  // namespace vecgame::detail
