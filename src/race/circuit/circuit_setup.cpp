#include "race/circuit/circuit_setup.hpp"

#include <fmt/format.h>

#include <cmath>

#include "planner/line/envelope.hpp"
#include "planner/planner_fields.hpp"
#include "vecgame/error.hpp"
#include "vecgame/planner/planner.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/car_fields.hpp"
#include "world/chassis_fields.hpp"

namespace vecgame::detail {

Chassis chassis_of(const CircuitSetup& setup, Role role) {
  return completed_chassis(setup.chassis, unpaced_car(setup, role));
}

Chassis believed_chassis(const CircuitSetup& setup, Role role) {
  const Chassis chassis = combined(chassis_of(setup, role), setup.belief, std::multiplies());
  validate_chassis(chassis, "times its belief, chassis");
  return chassis;
}

double pace_of(const CircuitSetup& setup, Role role) {
  return role == kAttacker ? 1 : field_value(setup.field.paces, role, setup.pace);
}

Car unpaced_car(const CircuitSetup& setup, Role role) {
  Car car = setup.car;
  for (std::size_t k = 0; role != kAttacker && k < std::size(kCarFields); ++k) {
    const auto member = kCarFields[k].member;
    for (const double given :
         {setup.defender_car.*member, field_value(setup.field.car[k], role, 0.0)}) {
      if (given != 0) car.*member = given;
    }
  }
  return car;
}

std::vector<Car> cars_of(const CircuitSetup& setup) {
  validate(setup.car);
  std::vector<Car> cars = {setup.car};
  for (const Role role : roles_of(setup.cars).subspan(1)) {
    const std::string name =
        role == kDefender ? "defender.car" : fmt::format("for {}, field.car", role_name(role));
    const Car car = unpaced_car(setup, role);
    validate(car, name.c_str());
    const double pace = pace_of(setup, role);
    validate(cars.emplace_back(pace < kSlowestPace ? car : at_pace(car, pace)),
             ("at this pace, " + name).c_str());
  }
  return cars;
}

std::vector<Roadblock> obstacles_of(const CircuitSetup& setup, double time_step) {
  const auto& [places, offsets, lengths, widths, ends] = setup.obstacles;
  if (places.size() > kMostRoadblocks) {
    throw InputError(
        fmt::format("obstacles.s has {} values; the limit is {}", places.size(), kMostRoadblocks));
  }
  const auto values = [count = places.size()](std::string_view key, std::vector<double> list,
                                              double usual) {
    if (list.size() > 1 && list.size() != count) {
      throw InputError(fmt::format(
          "obstacles.{} has {} values, and obstacles.s has {}: give one for each, or one for all",
          key, list.size(), count));
    }
    list.resize(count, list.empty() ? usual : list[0]);
    return list;
  };
  const auto offset = values("offset", offsets, 0),
             length = values("length", lengths, setup.car.width),
             width = values("width", widths, setup.car.width), until = values("until", ends, 0);
  std::vector<Roadblock> blocks;
  for (std::size_t k = 0; k < places.size(); ++k) {
    if (places[k] > setup.track->length()) {
      throw InputError(fmt::format("obstacles.s.{} is {}, but the track is {:.6g} m long", k,
                                   places[k], setup.track->length()));
    }
    const TrackSample road = setup.track->at(places[k]);
    blocks.push_back(
        {{road.x - offset[k] * std::sin(road.heading), road.y + offset[k] * std::cos(road.heading),
          length[k], width[k], road.heading},
         places[k]});
    if (until[k] > 0)
      blocks.back().last_step = static_cast<int>(std::min(until[k] / time_step, 1e9));
  }
  return blocks;
}

std::vector<Zone> zones_of(const CircuitSetup& setup) {
  std::vector<Zone> zones;
  for (const auto& [name, zone] : setup.zones) zones.emplace_back(zone).name = name;
  return zones;
}

PlannerSettings planner_settings(const CircuitSetup& setup, Role role) {
  PlannerSettings settings = setup.planners[seat_of(role)];
  if (setup.pilots[seat_of(role)]) settings.chassis = believed_chassis(setup, role);
  if (role == kAttacker) settings.zones = zones_of(setup);
  return settings;
}

Planner planner_of(const CircuitSetup& setup, Role role) {
  PlannerSettings settings = planner_settings(setup, role);
  if (setup.pilots[seat_of(role)])
    settings.grip_share = planning::pilots_grip_share(settings.grip_share);
  return {*setup.track, cars_of(setup)[role], settings};
}

void add_settings(CircuitSetup& setup, Settings& settings) {
  settings.push_back({"track", &setup.track_name});
  settings.push_back({"track_width", &setup.track_width, 0, 1e4});
  settings.push_back({"track_shape", &setup.track_shape});
  settings.push_back({"track_columns", &setup.track_columns});
  settings.push_back({"track_start", &setup.track_start, -1e9, 1e9});
  settings.push_back({"pace", &setup.pace, 0, 2});
  add_fields(car_fields(setup.car), "car.", settings);
  for (const CarField& field : kCarFields) {
    settings.push_back({std::string("defender.car.") + field.name,
                        &(setup.defender_car.*field.member), 0, field.most});
  }
  for (const Role role : kRoles) {
    const std::string prefix = std::string(role_name(role)) + ".";
    add_fields(planner_fields(setup.planners[role]), prefix, settings);
    settings.push_back({prefix + "pilot", &setup.pilots[role]});
    settings.push_back({prefix + "race_line", &setup.race_lines[role]});
    settings.push_back({prefix + "localise", &setup.localises[role]});
    settings.push_back({prefix + "slow_when_blind", &setup.slows_when_blind[role]});
  }
  settings.push_back({"cars", &setup.cars, 1, kMostCars});
  settings.push_back({"standing_start", &setup.standing_start});
  settings.push_back({"field.drivers", &setup.field.drivers});
  settings.push_back({"field.paces", &setup.field.paces, 0, 2});
  for (std::size_t k = 0; k < std::size(kCarFields); ++k) {
    settings.push_back({std::string("field.car.") + kCarFields[k].name, &setup.field.car[k], 0,
                        kCarFields[k].most});
  }
  settings.push_back({"obstacles.s", &setup.obstacles.s, 0, 1e9});
  settings.push_back({"obstacles.offset", &setup.obstacles.offset, -1e4, 1e4});
  settings.push_back({"obstacles.length", &setup.obstacles.length, 1e-3, 1e4});
  settings.push_back({"obstacles.width", &setup.obstacles.width, 1e-3, 1e4});
  settings.push_back({"obstacles.until", &setup.obstacles.until, 0, 1e9});
  settings.push_back({"grid", &setup.grid});
  settings.push_back({"model", &setup.model});
  settings.push_back({"drive", &setup.drive});
  add_fields(given_chassis_fields(setup.chassis), "chassis.", settings);
  std::vector<Field> factors = chassis_fields(setup.belief);
  for (Field& factor : factors) factor.least = 0, factor.most = 100;
  add_fields(factors, "belief.", settings);
  add_fields(sensor_fields(setup.sensors), "sensors.", settings);
  add_fields(flaw_fields(setup.flaws), "flaws.", settings);
  add_fields(hardship_fields(setup.hardships), "hardships.", settings);
  add_fields(club_fields(setup.club), "club.", settings);
  settings.push_back({"breakdown.kind", &setup.breakdown.kind});
  settings.push_back({"breakdown.at", &setup.breakdown.at, 0, 1e9});
  settings.push_back({"breakdown.size", &setup.breakdown.size, 0.01, 10});
  settings.push_back({"stranded", &setup.stranded});
  for (auto& [name, zone] : setup.zones)
    add_fields(zone_fields(zone), "zones." + name + ".", settings);
}

}  // namespace vecgame::detail
