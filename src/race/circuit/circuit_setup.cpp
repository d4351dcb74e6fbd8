#include "race/circuit/circuit_setup.hpp"

#include "planner/planner_fields.hpp"
#include "vecgame/planner/planner.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_fields.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::detail {

namespace {

/// Each figure of `chassis` becomes `combine` of itself and the same figure of `with`.
template <class Combine>
Chassis combined(Chassis chassis, Chassis with, Combine combine) {
  const std::vector<Field> fields = chassis_fields(chassis), others = chassis_fields(with);
  for (std::size_t k = 0; k < fields.size(); ++k) {
    double& figure = *std::get<double*>(fields[k].member);
    figure = combine(figure, *std::get<double*>(others[k].member));
  }
  return chassis;
}

void add_chassis_keys(Chassis& chassis, std::string_view prefix, std::optional<double> most,
                      Settings& settings) {
  std::vector<Field> fields = chassis_fields(chassis);
  for (Field& field : fields) {
    field.least = 0;
    field.most = most.value_or(field.most);
  }
  add_fields(fields, prefix, settings);
}

}  // namespace

Chassis chassis_of(const CircuitSetup& setup, Role role) {
  const Chassis typical = typical_chassis(role == kAttacker ? setup.car : unpaced_defender(setup));
  Chassis chassis = combined(setup.chassis, typical,
                             [](double given, double usual) { return given != 0 ? given : usual; });
  chassis.steering_delay = setup.chassis.steering_delay;
  validate_chassis(chassis);
  return chassis;
}

Chassis believed_chassis(const CircuitSetup& setup, Role role) {
  const Chassis chassis = combined(chassis_of(setup, role), setup.belief, std::multiplies());
  validate_chassis(chassis, "times its belief, chassis");
  return chassis;
}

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

RaceLine planned_line(const CircuitSetup& setup, Role role) {
  PlannerSettings settings = setup.planners[role];
  if (setup.pilots[role]) settings.chassis = believed_chassis(setup, role);
  return Planner(*setup.track, cars_of(setup)[role], settings).race_line();
}

void add_settings(CircuitSetup& setup, Settings& settings) {
  settings.push_back({"track", &setup.track_name});
  settings.push_back({"track_width", &setup.track_width, 0, 1e4});
  settings.push_back({"track_shape", &setup.track_shape});
  settings.push_back({"track_columns", &setup.track_columns});
  settings.push_back({"track_start", &setup.track_start, -1e9, 1e9});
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
    const std::string prefix = std::string(role_name(role)) + ".";
    add_fields(planner_fields(setup.planners[role]), prefix, settings);
    settings.push_back({prefix + "pilot", &setup.pilots[role]});
    settings.push_back({prefix + "race_line", &setup.race_lines[role]});
  }
  settings.push_back({"grid", &setup.grid});
  settings.push_back({"model", &setup.model});
  settings.push_back({"drive", &setup.drive});
  add_chassis_keys(setup.chassis, "chassis.", std::nullopt, settings);
  add_chassis_keys(setup.belief, "belief.", 100, settings);
  add_fields(sensor_fields(setup.sensors), "sensors.", settings);
}

}  // namespace vecgame::detail
