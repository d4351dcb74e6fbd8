#include "race/circuit/circuit_referee.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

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
double finish_of(const Track& track, const std::vector<Car>& cars) {
  if (track.closed()) return std::numeric_limits<double>::infinity();
  double run_off = 0;
  for (const Car& car : cars) {
    run_off = std::max(run_off, 3 * car.length + car.top_speed * car.top_speed / (1.5 * car.grip));
  }
  return track.length() - std::min(run_off, track.length() / 4);
}

}  // namespace

CircuitReferee::CircuitReferee(const Track& track, const std::vector<Car>& cars,
                               std::vector<Roadblock> obstacles)
    : track_(track),
      cars_(cars),
      roles_(roles_of(cars.size())),
      obstacles_(std::move(obstacles)),
      surface_(track),
      finish_(finish_of(track, cars)),
      runners_(cars.size()) {}

void CircuitReferee::start(const Start& start, std::vector<Event>* events) {
  events_ = events;
  closeness_ = {};
  steps_ = steps_ahead_ = contacts_ = 0;
  for (const Role role : roles_) {
    const double s = track_.project(position(start.cars[role]), start.s[role]).s;
    runners_[role] = {start.cars[role], start.cars[role], s, s, s};
    runners_[role].touching.resize(cars_.size() + obstacles_.size());
    follow(role, start.cars[role], 0);
  }
  judge_order(0);
  judge_contacts(0);
}

void CircuitReferee::watch(int step, std::span<const Motion> motion) {
  for (int i = 0; i < motion[kAttacker].steps && !over(); ++i) {
    for (const Role role : roles_) follow(role, motion[role][i], step + i + 1);
    judge_contacts(step + i + 1);
    judge_order(step + i + 1);
    if (measures_closeness) measure_margin();
    ++steps_;
    steps_ahead_ += place(kAttacker) == 1;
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
  runner.last_pose = std::exchange(runner.pose, to);
  std::vector<int>& lap_ends = runner.standing.lap_ends;
  if (laps(role) >= static_cast<double>(lap_ends.size() + 1)) lap_ends.push_back(step);
  if (off_track && !runner.off_track) {
    ++runner.standing.off_track;
    note({Event::Kind::kOffTrack, step, role});
  }
  runner.off_track = off_track;
}

void CircuitReferee::judge_contacts(int step) {
  for (const Role role : roles_) {
    const Runner& runner = runners_[role];
    const auto touches = [&](const Car& body, const CarState& from, const CarState& to, double s) {
      if (measures_closeness && role == kAttacker && surface_.same_level(runner.s, s)) {
        closeness_.gap =
            std::min(closeness_.gap, body_separation({cars_[role], body}, {runner.pose, to}));
      }
      return bodies_meet({cars_[role], body}, {runner.last_pose, from}, {runner.pose, to}) &&
             surface_.same_level(runner.s, s);
    };
    for (const Role rival : roles_.subspan(role + 1)) {
      const Runner& other = runners_[rival];
      judge_contact({Event::Kind::kContact, step, role, rival}, rival,
                    touches(cars_[rival], other.last_pose, other.pose, other.s));
    }
    for (std::size_t k = 0; k < obstacles_.size(); ++k) {
      const auto& [box, s, last_step] = obstacles_[k];
      const CarState pose{box.x, box.y, box.heading};
      judge_contact({Event::Kind::kContact, step, role, -1 - static_cast<int>(k)}, cars_.size() + k,
                    step <= last_step && touches({box.length, box.width}, pose, pose, s));
    }
  }
}

void CircuitReferee::judge_contact(Event contact, std::size_t slot, bool touching) {
  Runner& runner = runners_[contact.car];
  const bool begins = touching && !runner.touching[slot];
  runner.touching[slot] = touching;
  if (!begins) return;
  ++contacts_;
  note(contact);
  runner.standing.contacts.push_back(contact);
  if (contact.other < 0) return;
  runners_[contact.other].standing.contacts.push_back(
      {contact.kind, contact.step, Role{contact.other}, contact.car});
}

void CircuitReferee::measure_margin() {
  const Runner& runner = runners_[kAttacker];
  if (track_.walls()) {
    closeness_.margin = std::min(
        closeness_.margin,
        gap_to_walls(*track_.walls(), cars_[kAttacker], runner.pose, cars_[kAttacker].width));
    return;
  }
  const TrackSample road = track_.at(runner.s);
  const Point along = unit(road.heading);
  for (const Point corner : body_corners(cars_[kAttacker], runner.pose)) {
    const double offset = cross(along, between(position(road), corner));
    closeness_.margin = std::min({closeness_.margin, road.left - offset, road.right + offset});
  }
}

Closeness CircuitReferee::closeness() const {
  Closeness found = {closeness_.gap, closeness_.margin, 1e9};
  for (const Role rival : roles_.subspan(1)) {
    found.lead = std::min(
        found.lead, lead(kAttacker, rival) - (cars_[kAttacker].length + cars_[rival].length) / 2);
  }
  return found;
}

void CircuitReferee::judge_order(int step) {
  for (const Role role : roles_) {
    Runner& runner = runners_[role];
    for (const Role rival : roles_) {
      if (lead(role, rival) <= 0) runner.pass_due[rival] = true;
      if (!runner.pass_due[rival] || !clear_ahead(role, rival)) continue;
      runner.pass_due[rival] = false;
      ++runner.standing.passes;
      // With two cars, a pass means the attacker's.
      if (role == kAttacker || cars_.size() > 2) note({Event::Kind::kPass, step, role, rival});
    }
    auto& places = runner.standing.places;
    if (events_ && (places.empty() || places.back()[1] != place(role)))
      places.push_back({step, place(role)});
  }
}

bool CircuitReferee::clear_ahead(Role car, Role of) const {
  return lead(car, of) >= (cars_[car].length + cars_[of].length) / 2;
}

/// Of two cars that are level, the one that started ahead still is.
int CircuitReferee::place(Role role) const {
  return 1 + static_cast<int>(std::ranges::count_if(roles_, [&](Role rival) {
           return rival > role ? lead(rival, role) >= 0 : lead(rival, role) > 0;
         }));
}

double CircuitReferee::laps(Role role) const {
  return (runners_[role].progress - runners_[role].first_progress) / track_.length();
}

void CircuitReferee::note(const Event& event) const {
  if (events_) events_->push_back(event);
}

bool CircuitReferee::over() const {
  return std::ranges::any_of(runners_,
                             [&](const Runner& each) { return each.progress >= finish_; });
}

Figures CircuitReferee::figures() const {
  const Standing& attacker = runners_[kAttacker].standing;
  const bool raced = cars_.size() > 1;
  return {.passes = attacker.passes,
          .collisions = contacts_,
          .attacker_off_track = attacker.off_track,
          .defender_off_track = raced ? runners_[kDefender].standing.off_track : 0,
          .attacker_lead_share = 1.0 * steps_ahead_ / std::max(steps_, 1),
          .attacker_laps = laps(kAttacker),
          .defender_laps = raced ? laps(kDefender) : 0,
          .passed = raced &&
                    std::ranges::all_of(roles_.subspan(1),
                                        [&](Role rival) { return clear_ahead(kAttacker, rival); }),
          .off_track = attacker.off_track > 0,
          .contact = !attacker.contacts.empty()};
}

std::vector<Standing> CircuitReferee::standings() const {
  std::vector<Standing> all;
  for (const Role role : roles_) {
    Standing& standing = all.emplace_back(runners_[role].standing);
    standing.place = place(role);
    standing.laps = laps(role);
  }
  return all;
}

}  // namespace vecgame::detail
