#include "race/simulator.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {

namespace {

constexpr std::uint64_t kSensorStream = 1;
constexpr std::uint64_t kFirstFieldStream = 2;
constexpr double kFarAway = 1e4;

}  // namespace

Simulator::Simulator(const Scenario& scenario, std::vector<std::unique_ptr<Driver>> drivers)
    : time_step_(scenario.time_step),
      steps_(scenario.steps),
      venue_(make_venue(scenario)),
      referee_(venue_->make_referee()),
      drivers_(std::move(drivers)) {
  const std::vector<std::string> kinds = drivers_of(scenario);
  drivers_.resize(kinds.size());
  states_.resize(kinds.size());
  commands_.resize(kinds.size());
  motion_.resize(kinds.size());
  for (const Role role : roles()) {
    if (!drivers_[role]) drivers_[role] = venue_->make_driver(role, kinds[role]);
    vehicles_.push_back(venue_->make_vehicle(role, *drivers_[role]));
    sensors_.push_back(venue_->make_sensors(role, *drivers_[role]));
  }
}

/// Fills `others_`, and returns the nearest of them.
template <class StateOf>
Role Simulator::list_others(Role role, StateOf state_of) {
  others_.clear();
  const Point own = position(state_of(role));
  Role nearest = states_.size() > 1 ? other(role) : role;
  double least = INFINITY;
  for (const Role each : roles()) {
    if (each == role) continue;
    const Point apart = between(own, position(others_.emplace_back(state_of(each))));
    if (dot(apart, apart) < least) least = dot(apart, apart), nearest = each;
  }
  return nearest;
}

template <class StateOf>
std::span<const CarState> Simulator::nearest_first(Role role, StateOf state_of) {
  const Role nearest = list_others(role, state_of);
  if (!others_.empty()) std::swap(others_.front(), others_[nearest - (nearest > role)]);
  return others_;
}

std::span<const Obstacle> Simulator::obstacles_at(int step) {
  obstacles_.clear();
  for (const Roadblock& each : venue_->obstacles()) {
    if (step <= each.last_step) obstacles_.push_back(each.box);
  }
  return obstacles_;
}

Figures Simulator::race(const RaceId& id, Recording* recording) {
  start(id, recording);
  advance(steps_);
  return figures();
}

void Simulator::start(const RaceId& id, Recording* recording) {
  Random random(id.seed, static_cast<std::uint64_t>(id.number));
  // Drawn first, so that a driver's random numbers do not depend on how the start was chosen.
  const PerCar<Random> streams = {Random(random.next()), Random(random.next())};
  const Start& grid = grid_ = id.placing ? venue_->place(*id.placing) : venue_->draw_start(random);

  step_ = adjusted_ = fell_back_ = 0;
  states_ = grid.cars;
  recording_ = recording;
  if (recording) {
    *recording = {recording->with_decisions};
    recording->states.resize(states_.size());
    recording->accounts.resize(states_.size());
  }
  referee_->start(grid, recording ? &recording->events : nullptr);
  for (const Role role : roles()) {
    const auto at_start = [&](Role each) { return states_[each]; };
    const Random stream = role <= kDefender
                              ? streams[role]
                              : Random(Random(streams[kDefender]).next(), kFirstFieldStream + role);
    drivers_[role]->start(stream, grid.s[role], grid.s[list_others(role, at_start)]);
    if (recording && recording->with_decisions) drivers_[role]->testify(recording->accounts[role]);
    commands_[role].steps = 0;
    const double yaw_rate = vehicles_[role]->start(states_[role]);
    // A stream of their own, so that sensors change nothing else that is random.
    const Random noise(Random(stream).next(), kSensorStream);
    if (sensors_[role])
      sensors_[role]->start(noise, states_[role], yaw_rate, nearest_first(role, at_start),
                            obstacles_at(0));
    if (recording) recording->states[role].push_back(states_[role]);
  }
}

void Simulator::advance(int steps) {
  const int last = step_ + std::min(steps, steps_ - step_);
  while (step_ < last && !referee_->over()) {
    int together = std::min(last - step_, Motion::kMaxSteps);
    for (const Role role : roles()) {
      if (commands_[role].steps == 0) ask_driver(role);
      together = std::min(together, commands_[role].steps);
    }
    move_cars(together);
  }
  if (recording_) recording_->standings = standings();
}

Figures Simulator::figures() const {
  Figures figures = referee_->figures();
  const int decisions = adjusted_ + fell_back_;
  figures.adjusted_share = decisions > 0 ? static_cast<double>(adjusted_) / decisions : 0;
  return figures;
}

Observation Simulator::observation(Role role) {
  const double time = step_ * time_step_;
  const Role rival = list_others(role, [&](Role each) { return states_[each]; });
  const std::optional<Sensors>& sensors = sensors_[role];
  Observation seen = {step_, time,    states_[role],       states_[rival], nullptr,
                      rival, others_, obstacles_at(step_), rival == role};
  if (sensors)
    seen = {step_, time, sensors->own(), sensors->opponent(), &*sensors,
            rival, {},   seen.obstacles, seen.alone};
  if (seen.alone) seen.opponent = {seen.own.x + kFarAway, seen.own.y + kFarAway};
  return seen;
}

void Simulator::ask_driver(Role role) {
  DriverCommand& command = commands_[role];
  command = drivers_[role]->drive(observation(role));
  if (sensors_[role]) sensors_[role]->forget_arrived();
  if (command.speed)
    command.control.acceleration = vehicles_[role]->speed_loop(states_[role].speed, *command.speed);
  command.steps = std::max(command.steps, 1);
  adjusted_ += command.decided == Decided::kAdjusted;
  fell_back_ += command.decided == Decided::kFellBack;

  if (!recording_ || command.decided == Decided::kNothing) return;
  if (command.decided == Decided::kFellBack) {
    recording_->events.push_back({Event::Kind::kFallback, step_, role});
  }
  if (recording_->with_decisions) {
    recording_->decisions.push_back({step_, role});
    drivers_[role]->explain(recording_->decisions.back());
  }
}

void Simulator::move_cars(int steps) {
  for (const Role role : roles()) {
    Motion& motion = motion_[role];
    motion.start = states_[role];
    motion.steps = steps;
    vehicles_[role]->advance(commands_[role].control, motion);
    states_[role] = motion.end();
    commands_[role].steps -= steps;
    if (!recording_) continue;
    for (int i = 0; i < steps; ++i) recording_->states[role].push_back(motion[i]);
  }
  for (const Role role : roles()) {
    for (int i = 0; sensors_[role] && i < steps; ++i) {
      const auto then = [&](Role each) { return motion_[each][i]; };
      sensors_[role]->watch(step_ + i + 1, then(role), nearest_first(role, then),
                            obstacles_at(step_ + i + 1));
    }
  }
  referee_->watch(step_, motion_);
  step_ += steps;
}

}  // namespace vecgame::detail
