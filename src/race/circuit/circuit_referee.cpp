#include "race/circuit/circuit_referee.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "race/circuit/bodies.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// On the inside of a bend a car rightly gains more centre line than it drives. Near the bend's
// centre that ratio has no bound, so progress catches up at this rate instead.
constexpr double kMostProgressPerMetre = 4;

/// An open road keeps a run-off after the finish, so that the race is not decided by who brakes
/// for the road's end. It has room for an easy stop from top speed, in a quarter of the road at
/// most.
double finish_of(const Track& track, const PerCar<Car>& cars) {
  if (track.closed()) return std::numeric_limits<double>::infinity();
  double run_off = 0;
  for (const Car& car : cars) {
    run_off = std::max(run_off, 3 * car.length + car.top_speed * car.top_speed / (1.5 * car.grip));
  }
  return track.length() - std::min(run_off, track.length() / 4);
}

}  // namespace

CircuitReferee::CircuitReferee(const Track& track, const PerCar<Car>& cars)
    : track_(track), cars_(cars), surface_(track), finish_(finish_of(track, cars)) {}

void CircuitReferee::start(const Start& start, std::vector<Event>* events) {
  events_ = events;
  tally_ = {};
  for (const Role role : kRoles) {
    const double s = track_.project(position(start.cars[role]), start.s[role]).s;
    runners_[role] = {start.cars[role], s, s, s};
    follow(role, start.cars[role], 0);
  }
  tally_.pass_due = lead() <= 0;
  judge_contact(start.cars, 0);
}

void CircuitReferee::watch(int step, const PerCar<Motion>& motion) {
  for (int i = 0; i < motion[kAttacker].steps && !over(); ++i) {
    const PerCar<CarState> from = {runners_[kAttacker].pose, runners_[kDefender].pose};
    for (const Role role : kRoles) follow(role, motion[role][i], step + i + 1);
    judge_contact(from, step + i + 1);
    judge_lead(step + i + 1);
  }
}

void CircuitReferee::follow(Role role, const CarState& to, int step) {
  Runner& runner = runners_[role];
  const Car& car = cars_[role];
  const double travel = distance(position(runner.pose), position(to));
  // A long step could carry a car over the grass and back.
  const int looks = 1 + static_cast<int>(std::fmin(travel / (car.length / 2), 1000));
  bool off_track = false;
  for (int look = 1; look <= looks; ++look) {
    const CarState pose = look == looks ? to : pose_between(runner.pose, to, 1.0 * look / looks);
    const TrackPlace place = track_.project(position(pose), runner.s);
    runner.s = place.s;
    off_track = off_track || !surface_.holds(car, pose, place);
  }
  const double most = kMostProgressPerMetre * travel;
  runner.progress = std::clamp(runner.s, runner.progress - most, runner.progress + most);
  runner.pose = to;

  if (off_track && !runner.off_track) {
    ++runner.excursions;
    note(Event::Kind::kOffTrack, step, role);
  }
  runner.off_track = off_track;
}

void CircuitReferee::judge_contact(const PerCar<CarState>& from, int step) {
  const Runner& attacker = runners_[kAttacker];
  const Runner& defender = runners_[kDefender];
  const bool touching = bodies_meet(cars_, from, {attacker.pose, defender.pose}) &&
                        surface_.same_level(attacker.s, defender.s);
  if (touching && !tally_.touching) {
    ++tally_.contacts;
    note(Event::Kind::kContact, step, kAttacker);
  }
  tally_.touching = touching;
}

void CircuitReferee::judge_lead(int step) {
  ++tally_.steps;
  tally_.steps_ahead += lead() > 0;
  if (lead() <= 0) tally_.pass_due = true;
  if (tally_.pass_due && clear_ahead()) {
    tally_.pass_due = false;
    ++tally_.passes;
    note(Event::Kind::kPass, step, kAttacker);
  }
}

bool CircuitReferee::clear_ahead() const {
  return lead() >= (cars_[kAttacker].length + cars_[kDefender].length) / 2;
}

void CircuitReferee::note(Event::Kind kind, int step, Role role) const {
  if (events_) events_->push_back({kind, step, role});
}

bool CircuitReferee::over() const {
  return std::max(runners_[kAttacker].progress, runners_[kDefender].progress) >= finish_;
}

Figures CircuitReferee::figures() const {
  const auto laps = [&](Role role) {
    return (runners_[role].progress - runners_[role].first_progress) / track_.length();
  };
  return {.passes = tally_.passes,
          .collisions = tally_.contacts,
          .attacker_off_track = runners_[kAttacker].excursions,
          .defender_off_track = runners_[kDefender].excursions,
          .attacker_lead_share = 1.0 * tally_.steps_ahead / std::max(tally_.steps, 1),
          .attacker_laps = laps(kAttacker),
          .defender_laps = laps(kDefender),
          .passed = clear_ahead(),
          .off_track = runners_[kAttacker].excursions > 0,
          .contact = tally_.contacts > 0};
}

}  // namespace vecgame::detail
