#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/setting.hpp"
#include "race/venue.hpp"

namespace vecgame::detail {

struct Scenario;

/// What the two cars of a ring race have in common.
struct RingCar {
  double length = 40;
  double width = 20;
  double front_axle = 1;
  double rear_axle = 1;
  double acceleration = 3;
  double steering_degrees = 1;
  double start_speed = 5;

  bool operator==(const RingCar&) const = default;
};

/// What sets one car apart.
struct RingEntrant {
  double top_speed = 0;
  std::vector<double> weights;  ///< One for each objective, or none for all 1.
  std::vector<double> limits;   ///< One for each objective, or none.
  std::vector<double> start;    ///< x and y, or none for a seeded start.
};

/// The constants of the objectives. scenarios/paper.toml and three-cost.toml have the formulas.
struct RingCosts {
  double progress_scale = 100;
  double off_track = 1000;
  double crossing = 750;
  double crossing_range = 75;
  double nearness = 100;
  double nearness_decay = 5.5;
  double bounds_spread = 205;
  double proximity_range = 45;
};

/// An attacker that decides more often than once a horizon. See scenarios/paper-replan.toml.
struct RingReplan {
  int steps = 0;  ///< 0 for an attacker that does not replan.
  int guard_steps = 30;
  double margin = 2;
  std::vector<double> weights = {1, 1000, 1000};
};

/// The paper's race, on a ring about the origin.
struct RingSetup {
  double inner_radius = 250;
  double outer_radius = 400;
  int horizon = 75;
  double start_gap = 90;
  Draw draw;
  double collision_distance = 45;
  int collision_steps = 200;
  RingCar car;
  PerCar<RingEntrant> entrants = {{{22.5}, {15}}};
  std::vector<std::string> objectives = {"progress", "safety"};
  RingCosts costs;
  RingReplan replan;
  bool as_published = false;  ///< scenarios/paper-as-published.toml says what it changes.

  double centre_radius() const { return (inner_radius + outer_radius) / 2; }
};

void add_settings(RingSetup& setup, Settings& settings);

/// Throws InputError if the settings do not fit together.
void check_ring(const Scenario& scenario, const RingSetup& setup);

std::unique_ptr<Venue> make_venue(const Scenario& scenario, const RingSetup& setup);

}  // namespace vecgame::detail
