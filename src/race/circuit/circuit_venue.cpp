#include <algorithm>

#include "base/names.hpp"
#include "race/circuit/circuit_grid.hpp"
#include "race/circuit/circuit_referee.hpp"
#include "race/circuit/circuit_setup.hpp"
#include "race/circuit/planner_driver.hpp"
#include "race/circuit/scripted_drivers.hpp"
#include "race/scenario.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::detail {
namespace {

constexpr std::array<std::string_view, 3> kPlanningDrivers = {"certified", "paper", "scalar"};

class CircuitVehicle final : public Vehicle {
 public:
  CircuitVehicle(const Car& car, double time_step) : car_(car), time_step_(time_step) {}

  void advance(Control control, Motion& motion) override {
    CarState state = motion.start;
    for (int step = 0; step < motion.steps; ++step) {
      state = vecgame::advance(car_, state, control, time_step_);
      motion.set(step, state);
    }
  }

 private:
  Car car_;
  double time_step_;
};

void check_circuit_driver(Role role, std::string_view kind) {
  std::vector<std::string_view> known(kPlanningDrivers.begin(), kPlanningDrivers.end());
  known.insert(known.end(), kScriptedDrivers.begin(), kScriptedDrivers.end());
  if (std::find(known.begin(), known.end(), kind) != known.end()) return;
  const std::string key = std::string(role_name(role)) + ".driver: ";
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
        grid_(track(), cars_, parked()) {}

  Start draw_start(Random& random) const override { return grid_.draw(random); }
  Start place(const Placing& placing) const override { return grid_.place(placing); }

  std::unique_ptr<Vehicle> make_vehicle(Role role) override {
    return std::make_unique<CircuitVehicle>(cars_[role], time_step_);
  }

  std::unique_ptr<Referee> make_referee() override {
    return std::make_unique<CircuitReferee>(track(), cars_);
  }

  std::unique_ptr<Driver> make_driver(Role role, std::string_view kind) override {
    check_circuit_driver(role, kind);
    if (role == kDefender && parked()) return make_parked_driver();
    // A driver knows what class of car it races, but not the pace at which that one is driven.
    const Car opponent = role == kAttacker ? unpaced_defender(setup_) : setup_.car;
    if (auto driver = make_scripted_driver(kind, track(), cars_[role], opponent, time_step_)) {
      return driver;
    }
    return make_planner_driver(track(), cars_[role], opponent, setup_.planners[role], kind,
                               time_step_);
  }

  Scenery scenery() const override {
    return {road_edge(track(), 1), road_edge(track(), -1), track().closed(), cars_, "m"};
  }

 private:
  const Track& track() const { return *setup_.track; }
  bool parked() const { return setup_.pace < kSlowestPace; }

  CircuitSetup setup_;
  double time_step_;
  PerCar<Car> cars_;
  CircuitGrid grid_;
};

}  // namespace

std::unique_ptr<Venue> make_venue(const Scenario& scenario, const CircuitSetup& setup) {
  if (!setup.track) throw InputError("a circuit race needs a track, and none is loaded");
  return std::make_unique<CircuitVenue>(setup, scenario.time_step);
}

}  // namespace vecgame::detail
