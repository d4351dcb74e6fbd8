#include "race/ring/ring_referee.hpp"

#include <algorithm>
#include <utility>

#include "race/circuit/bodies.hpp"
#include "race/ring/path_measures.hpp"

namespace vecgame::detail {
namespace {

Path path_of(const Motion& motion) { return {motion.x.data(), motion.y.data(), motion.steps}; }

}  // namespace

PerCar<Car> ring_bodies(const RingSetup& setup) {
  const RingCar& car = setup.car;
  const Car body = {car.length, car.width, car.front_axle, car.rear_axle};
  return {body, body};
}

void RingReferee::start(const Start& start, std::vector<Event>* events) {
  events_ = events;
  tally_ = {};
  for (const Role role : kRoles) {
    tally_.odometers[role] = {{start.cars[role].x, start.cars[role].y}};
    tally_.start_progress[role] = tally_.odometers[role].progress();
  }
}

void RingReferee::watch(int step, std::span<const Motion> motion) {
  const PerCar<Path> paths = {path_of(motion[kAttacker]), path_of(motion[kDefender])};
  for (int first = 0; first < paths[kAttacker].size;) {
    const int into_horizon = (step + first) % setup_.horizon;
    if (into_horizon == 0) begin_horizon(step + first);
    const int count = std::min(setup_.horizon - into_horizon, paths[kAttacker].size - first);
    for (const Role role : kRoles) {
      const Path part = paths[role].part(first, count);
      watch_edges(step + first, role, part);
      tally_.odometers[role].move_to(part.back());
    }
    first += count;
  }
  const double close = setup_.collision_distance;
  tally_.close_steps += count_closer(paths[kAttacker], paths[kDefender], close * close);
  watch_bodies(step, motion);
  for (int i = 0; measures_closeness && i < motion[kAttacker].steps; ++i) {
    auto& [gap, margin, lead] = tally_.closeness;
    const double radius = std::sqrt(squared_gap(paths[kAttacker][i], {}));
    gap = std::min(gap, body_separation(bodies_, {motion[kAttacker][i], motion[kDefender][i]}));
    margin = std::min({margin, radius - setup_.inner_radius, setup_.outer_radius - radius});
  }
}

Figures RingReferee::figures() const {
  const auto laps = [&](Role role) {
    if (setup_.as_published) return std::round(tally_.logged_angle[role]) / kFullTurn;
    return (tally_.odometers[role].progress() - tally_.start_progress[role]) / kFullTurn;
  };
  const auto trips = [&](Role role) {
    return tally_.horizons_off[role] - (setup_.as_published && tally_.off_in_horizon[role] ? 1 : 0);
  };
  return {.passes = tally_.passes,
          .collisions = (tally_.close_steps + setup_.collision_steps - 1) / setup_.collision_steps,
          .attacker_off_track = trips(kAttacker),
          .defender_off_track = trips(kDefender),
          .attacker_lead_share =
              static_cast<double>(tally_.horizons_led) / std::max(tally_.horizons, 1),
          .attacker_laps = laps(kAttacker),
          .defender_laps = laps(kDefender),
          .passed = tally_.passes > 0,
          .off_track = trips(kAttacker) > 0,
          .contact = tally_.last_contact_step >= 0};
}

void RingReferee::begin_horizon(int step) {
  PerCar<double> progress{};
  for (const Role role : kRoles) {
    Odometer odometer = tally_.odometers[role];
    if (setup_.as_published) {
      const double angle = polar_angle(odometer.position),
                   before = std::exchange(tally_.angle[role], angle);
      if (step > 0) tally_.logged_angle[role] += std::abs(angle - before);
      odometer.laps = odometer.forward_laps;
    }
    progress[role] = odometer.progress();
  }
  const double lead = progress[kAttacker] - progress[kDefender];
  const bool leads = lead > 0;
  tally_.closeness.lead = std::max(tally_.closeness.lead, lead * setup_.centre_radius());
  if (leads && !tally_.leading && step > 0) {
    ++tally_.passes;
    note(Event::Kind::kPass, step);
  }
  tally_.leading = leads;
  tally_.horizons_led += leads;
  ++tally_.horizons;
  tally_.off_in_horizon = {};
}

void RingReferee::watch_edges(int step, Role role, Path path) {
  const SquaredRange road = {setup_.inner_radius * setup_.inner_radius,
                             setup_.outer_radius * setup_.outer_radius};
  if (tally_.off_in_horizon[role] || count_outside(path, {}, road) == 0) return;
  tally_.off_in_horizon[role] = true;
  ++tally_.horizons_off[role];
  if (!events_) return;
  int first_off = 0;
  while (count_outside(path.part(first_off, 1), {}, road) == 0) ++first_off;
  note(Event::Kind::kOffTrack, step + first_off + 1, role);
}

void RingReferee::watch_bodies(int step, std::span<const Motion> motion) {
  // Only a timeline needs to know of contacts after the first.
  const auto settled = [&] { return !events_ && tally_.last_contact_step >= 0; };
  const PerCar<Path> paths = {path_of(motion[kAttacker]), path_of(motion[kDefender])};
  const double squared_diagonal = squared_gap({setup_.car.length, setup_.car.width}, {});
  if (settled() || count_closer(paths[kAttacker], paths[kDefender], squared_diagonal) == 0) return;
  for (int i = 0; i < paths[kAttacker].size && !settled(); ++i) {
    if (squared_gap(paths[kAttacker][i], paths[kDefender][i]) >= squared_diagonal) continue;
    if (!bodies_overlap(bodies_, {motion[kAttacker][i], motion[kDefender][i]})) continue;
    if (tally_.last_contact_step != step + i) note(Event::Kind::kContact, step + i + 1);
    tally_.last_contact_step = step + i + 1;
  }
}

void RingReferee::note(Event::Kind kind, int step, Role role) {
  if (events_) events_->push_back({kind, step, role});
}

}  // namespace vecgame::detail
