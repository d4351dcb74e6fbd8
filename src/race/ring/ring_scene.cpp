#include "race/ring/ring_scene.hpp"

#include <tuple>

namespace vecgame::detail {

std::vector<std::vector<Point>> CarOptions::world_paths() const {
  std::vector<std::vector<Point>> paths(kRingActions, {frame.origin});
  for (int action = 0; action < kRingActions; ++action) {
    const Path path = fan->paths[action];
    for (int step = 0; step < path.size; ++step)
      paths[action].push_back(frame.to_world(path[step]));
  }
  return paths;
}

void RingSighting::see(Role role, const Observation& observation) {
  states[role] = observation.own;
  states[other(role)] = observation.opponent;
  for (const Role car : kRoles) {
    const Point position = {states[car].x, states[car].y};
    if (observation.step == 0) odometers[car] = {position};
    odometers[car].move_to(position);
  }
}

bool RingSighting::same_as(const RingSighting& sighting) const {
  const auto facts = [](const RingSighting& seen, Role role) {
    const CarState& car = seen.states[role];
    return std::tie(car.x, car.y, car.heading, car.speed, car.steering, seen.odometers[role].laps,
                    seen.odometers[role].forward_laps);
  };
  return facts(*this, kAttacker) == facts(sighting, kAttacker) &&
         facts(*this, kDefender) == facts(sighting, kDefender);
}

void lay_out_scene(const RingSighting& sighting, PerCar<FanLibrary>& fans, RingScene& scene) {
  for (const Role role : kRoles) {
    CarOptions& car = scene[role];
    car.frame = CarFrame::of(sighting.states[role]);
    car.fan = &fans[role].from(sighting.states[role]);
    car.ring_centre = car.frame.to_local(Point{});
    for (int action = 0; action < kRingActions; ++action) {
      const Point end = car.ends[action] = car.frame.to_world(car.fan->paths[action].back());
      car.end_progress[action] =
          exact_polar_angle(end) + kFullTurn * sighting.odometers[role].laps_at(end);
    }
  }
}

}  // namespace vecgame::detail
