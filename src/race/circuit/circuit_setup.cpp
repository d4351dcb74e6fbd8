#include "race/circuit/circuit_setup.hpp"

#include "planner/planner_fields.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_fields.hpp"

namespace vecgame::detail {

Car unpaced_defender(const CircuitSetup& setup) {
  Car car = setup.car;
  for (const CarField& field : kCarFields) {
    if (setup.defender_car.*field.member != 0) car.*field.member = setup.defender_car.*field.member;
  }
  return car;
}

PerCar<Car> cars_of(const CircuitSetup& setup) {
  validate(setup.car);
  const Car defender = unpaced_defender(setup);
  validate(defender, "defender.car");
  const Car paced = setup.pace < kSlowestPace ? defender : at_pace(defender, setup.pace);
  validate(paced, "at this pace, defender.car");
  return {setup.car, paced};
}

void add_settings(CircuitSetup& setup, Settings& settings) {
  settings.push_back({"track", &setup.track_name});
  settings.push_back({"track_width", &setup.track_width, 0, 1e4});
  settings.push_back({"track_shape", &setup.track_shape});
  settings.push_back({"pace", &setup.pace, 0, 2});
  for (const CarField& field : kCarFields) {
    settings.push_back(
        {std::string("car.") + field.name, &(setup.car.*field.member), field.least, field.most});
  }
  for (const CarField& field : kCarFields) {
    settings.push_back({std::string("defender.car.") + field.name,
                        &(setup.defender_car.*field.member), 0, field.most});
  }
  for (const Role role : kRoles) {
    add_fields(planner_fields(setup.planners[role]), std::string(role_name(role)) + ".", settings);
  }
}

}  // namespace vecgame::detail
