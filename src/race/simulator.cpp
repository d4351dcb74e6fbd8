#include "race/simulator.hpp"

#include <algorithm>

namespace vecgame::detail {

namespace {

constexpr std::uint64_t kSensorStream = 1;

}  // namespace

Simulator::Simulator(const Scenario& scenario, PerCar<std::unique_ptr<Driver>> drivers)
    : time_step_(scenario.time_step),
      steps_(scenario.steps),
      venue_(make_venue(scenario)),
      referee_(venue_->make_referee()),
      drivers_(std::move(drivers)) {
  for (const Role role : kRoles) {
    if (!drivers_[role]) drivers_[role] = venue_->make_driver(role, scenario.drivers[role]);
    vehicles_[role] = venue_->make_vehicle(role, *drivers_[role]);
    sensors_[role] = venue_->make_sensors(role, *drivers_[role]);
  }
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
  const Start grid = id.placing ? venue_->place(*id.placing) : venue_->draw_start(random);

  step_ = adjusted_ = fell_back_ = 0;
  states_ = grid.cars;
  recording_ = recording;
  if (recording) *recording = {recording->with_decisions};
  referee_->start(grid, recording ? &recording->events : nullptr);
  for (const Role role : kRoles) {
    drivers_[role]->start(streams[role], grid.s[role], grid.s[other(role)]);
    commands_[role].steps = 0;
    const double yaw_rate = vehicles_[role]->start(states_[role]);
    // A stream of their own, so that sensors change nothing else that is random.
    const Random noise(Random(streams[role]).next(), kSensorStream);
    if (sensors_[role])
      sensors_[role]->start(noise, states_[role], yaw_rate, {&states_[other(role)], 1});
    if (recording) recording->states[role].push_back(states_[role]);
  }
}

void Simulator::advance(int steps) {
  const int last = step_ + std::min(steps, steps_ - step_);
  while (step_ < last && !referee_->over()) {
    for (const Role role : kRoles) {
      if (commands_[role].steps == 0) ask_driver(role);
    }
    move_cars(std::min(
        {last - step_, commands_[kAttacker].steps, commands_[kDefender].steps, Motion::kMaxSteps}));
  }
}

Figures Simulator::figures() const {
  Figures figures = referee_->figures();
  const int decisions = adjusted_ + fell_back_;
  figures.adjusted_share = decisions > 0 ? static_cast<double>(adjusted_) / decisions : 0;
  return figures;
}

Observation Simulator::observation(Role role) const {
  const double time = step_ * time_step_;
  const std::optional<Sensors>& sensors = sensors_[role];
  if (!sensors) return {step_, time, states_[role], states_[other(role)]};
  return {step_, time, sensors->own(), sensors->opponent(), &*sensors};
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
    BeliefRecord belief{step_};
    drivers_[role]->disclose(belief);
    if (!belief.bodies.empty()) recording_->beliefs[role].push_back(std::move(belief));
  }
}

void Simulator::move_cars(int steps) {
  for (const Role role : kRoles) {
    Motion& motion = motion_[role];
    motion.start = states_[role];
    motion.steps = steps;
    vehicles_[role]->advance(commands_[role].control, motion);
    states_[role] = motion.end();
    commands_[role].steps -= steps;
    if (!recording_) continue;
    for (int i = 0; i < steps; ++i) recording_->states[role].push_back(motion[i]);
  }
  for (const Role role : kRoles) {
    for (int i = 0; sensors_[role] && i < steps; ++i) {
      const CarState opponent = motion_[other(role)][i];
      sensors_[role]->watch(step_ + i + 1, motion_[role][i], {&opponent, 1});
    }
  }
  referee_->watch(step_, motion_);
  step_ += steps;
}

}  // namespace vecgame::detail
