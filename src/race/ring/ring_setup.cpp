#include "race/ring/ring_setup.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <numbers>

#include "race/scenario.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr double kRingLeast = 1e-6;
constexpr double kRingMost = 1e9;
constexpr int kLongestHorizon = 1000;
constexpr std::size_t kMostRingObjectives = 16;

void check_list_size(const std::string& key, const std::vector<double>& list, std::size_t size,
                     std::string_view meaning) {
  if (list.empty() || list.size() == size) return;
  throw InputError(
      fmt::format("{} needs {} numbers ({}), not {}", key, size, meaning, list.size()));
}

void check_entrant(const Scenario& scenario, const RingSetup& setup, Role role) {
  const RingEntrant& entrant = setup.entrants[role];
  const std::string name(role_name(role));
  const std::string objectives = fmt::format("{}", fmt::join(setup.objectives, ", "));
  check_list_size(name + ".weights", entrant.weights, setup.objectives.size(), objectives);
  check_list_size(name + ".limits", entrant.limits, setup.objectives.size(), objectives);
  check_list_size(name + ".start", entrant.start, 2, "x, y");
  if (setup.car.start_speed > entrant.top_speed) {
    throw InputError(fmt::format("car.start_speed ({}) is above {}.top_speed ({})",
                                 setup.car.start_speed, name, entrant.top_speed));
  }
  // Laps are counted from the ends of a path, which say nothing beyond half a lap.
  const double reach = entrant.top_speed * scenario.time_step * setup.horizon;
  if (reach >= std::numbers::pi * setup.inner_radius) {
    throw InputError(fmt::format(
        "the {} could cover half a lap in one horizon; lower horizon, time_step or {}.top_speed",
        name, name));
  }
}

}  // namespace

void add_settings(RingSetup& setup, Settings& settings) {
  RingCar& car = setup.car;
  RingCosts& costs = setup.costs;
  settings.insert(settings.end(),
                  {{"horizon", &setup.horizon, 1, kLongestHorizon},
                   {"objectives", &setup.objectives},
                   {"as_published", &setup.as_published},
                   {"start_gap", &setup.start_gap, 0, kRingMost},
                   {"ring.inner_radius", &setup.inner_radius, kRingLeast, kRingMost},
                   {"ring.outer_radius", &setup.outer_radius, kRingLeast, kRingMost},
                   {"collision.distance", &setup.collision_distance, 0, kRingMost},
                   {"collision.steps", &setup.collision_steps, 1, kMaxRaceSteps},
                   {"car.length", &car.length, kRingLeast, kRingMost},
                   {"car.width", &car.width, kRingLeast, kRingMost},
                   {"car.front_axle", &car.front_axle, kRingLeast, kRingMost},
                   {"car.rear_axle", &car.rear_axle, kRingLeast, kRingMost},
                   {"car.acceleration", &car.acceleration, 0, kRingMost},
                   {"car.steering_degrees", &car.steering_degrees, 0, 80},
                   {"car.start_speed", &car.start_speed, 0, kRingMost},
                   {"progress.scale", &costs.progress_scale, 0, kRingMost},
                   {"safety.off_track", &costs.off_track, 0, kRingMost},
                   {"safety.crossing", &costs.crossing, 0, kRingMost},
                   {"safety.crossing_range", &costs.crossing_range, 0, kRingMost},
                   {"safety.nearness", &costs.nearness, 0, kRingMost},
                   {"safety.nearness_decay", &costs.nearness_decay, 0, kRingMost},
                   {"bounds.spread", &costs.bounds_spread, kRingLeast, kRingMost},
                   {"proximity.range", &costs.proximity_range, kRingLeast, kRingMost},
                   {"replan.steps", &setup.replan.steps, 0, kLongestHorizon},
                   {"replan.guard_steps", &setup.replan.guard_steps, 0, kLongestHorizon},
                   {"replan.margin", &setup.replan.margin, 0, kRingMost},
                   {"replan.weights", &setup.replan.weights, 0, kRingMost}});
  for (const Role role : kRoles) {
    RingEntrant& entrant = setup.entrants[role];
    const std::string name(role_name(role));
    settings.insert(settings.end(),
                    {{name + ".top_speed", &entrant.top_speed, kRingLeast, kRingMost},
                     {name + ".weights", &entrant.weights, 0, kRingMost},
                     {name + ".limits", &entrant.limits, -kRingMost, kNoLimit},
                     {name + ".start", &entrant.start, -kRingMost, kRingMost}});
  }
}

void check_ring(const Scenario& scenario, const RingSetup& setup) {
  if (setup.inner_radius >= setup.outer_radius) {
    throw InputError(fmt::format("ring.inner_radius ({}) must be less than ring.outer_radius ({})",
                                 setup.inner_radius, setup.outer_radius));
  }
  // Starts are drawn until they are this far apart, which must be likely wherever one car stands.
  if (setup.start_gap >= setup.centre_radius()) {
    throw InputError(fmt::format("start_gap ({}) must be less than the centre line's radius ({})",
                                 setup.start_gap, setup.centre_radius()));
  }
  if (setup.objectives.empty() || setup.objectives.size() > kMostRingObjectives) {
    throw InputError(fmt::format("objectives needs 1 to {} names", kMostRingObjectives));
  }
  if (setup.replan.steps > setup.horizon) {
    throw InputError(fmt::format("replan.steps ({}) must be at most horizon ({})",
                                 setup.replan.steps, setup.horizon));
  }
  check_list_size("replan.weights", setup.replan.weights, 3, "progress, track, clearance");
  for (const Role role : kRoles) check_entrant(scenario, setup, role);
}

}  // namespace vecgame::detail
