#include "race/circuit/planner_driver.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "estimation/noise_fields.hpp"
#include "incident/witness.hpp"
#include "planner/prediction/differenced.hpp"
#include "race/circuit/command_link.hpp"
#include "vecgame/pilot/pilot.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

NamedPlayer named_player(const PlanExplanation::Player& player) {
  NamedPlayer named{player.actions};
  for (std::size_t k = 0; k < player.objectives.size(); ++k) {
    const Objective& objective = player.objectives[k];
    named.objectives.push_back(
        {player.objective_names[k], objective.costs.matrix(), objective.weight, objective.limit});
  }
  return named;
}

std::vector<std::vector<Point>> candidate_paths(const Trajectories& candidates) {
  std::vector<std::vector<Point>> paths(candidates.size());
  for (Index i = 0; i < candidates.size(); ++i) {
    for (const Waypoint& waypoint : candidates[i]) paths[i].push_back({waypoint.x, waypoint.y});
  }
  return paths;
}

void record_game(const Planner& planner, DecisionRecord& record) {
  PlanExplanation explanation = planner.explain();
  record.game = {named_player(explanation.own),
                 named_player(explanation.opponent),
                 {},
                 Outlook::of(explanation.game)};
  record.move = std::move(explanation.move);
  record.summary = std::move(explanation.summary);
  record.result = std::move(explanation.result);
  record.ego_paths = candidate_paths(explanation.own.candidates);
  record.opponent_paths = candidate_paths(explanation.opponent.candidates);
  record.remark = std::move(explanation.remark);
}

class PlannerDriver final : public Driver {
 public:
  PlannerDriver(const Track& track, const Car& car, const PlannerSettings& settings, int steps)
      : planner_(track, car, settings),
        method_(settings.rule ? Method::kScalar : settings.method),
        steps_(steps),
        rival_(settings.opponent.value_or(car)),
        period_(settings.period) {}

  void start(Random /*random*/, double own_s, double opponent_s) override {
    planner_.reset(own_s, opponent_s);
    last_.clear();
  }

  DriverCommand drive(const Observation& observation) override {
    // With sensors it has no tracker to tell detections apart, and knows the nearest car alone.
    const auto others = observation.others.empty() && !observation.alone
                            ? std::span(&observation.opponent, 1)
                            : observation.others;
    last_.resize(others.size());
    opponents_.clear();
    for (int k = 0; k < std::ssize(others); ++k) {
      opponents_.push_back(
          planning::differenced(k, others[k], std::exchange(last_[k], others[k]), rival_, period_));
    }
    const Plan& plan =
        planner_.update({observation.time, observation.own, opponents_, observation.obstacles});
    return {plan.control, steps_, decided_by(method_, plan.choice)};
  }

  void explain(DecisionRecord& record) override { record_game(planner_, record); }

 private:
  Planner planner_;
  Method method_;
  int steps_;
  Car rival_;
  double period_;
  std::vector<std::optional<CarState>> last_;
  std::vector<Opponent> opponents_;
};

class PilotDriver final : public Driver {
 public:
  PilotDriver(const Track& track, const Car& car, const PilotSettings& settings, const Lidar* lidar,
              bool sends_speed)
      : pilot_(track, car, with_failure_noted(settings)),
        method_(settings.planner.rule ? Method::kScalar : settings.planner.method),
        track_(track),
        car_(car),
        localises_(settings.localise),
        sends_speed_(sends_speed),
        lidar_(lidar) {
    if (lidar) detector_.emplace(track, settings.planner.opponent.value_or(car), lidar->mount());
  }

  void start(Random random, double /*own_s*/, double /*opponent_s*/) override {
    pilot_.reset();
    link_.start(random);
    witness_.reset();
  }

  DriverCommand drive(const Observation& observation) override {
    const Sensors& sensors = *observation.sensors;
    const Mishaps& mishaps = sensors.mishaps();
    for (const Sweep& sweep : sensors.arrived()) {
      const double stamp = mishaps.clock(sweep.time);
      // A localiser that works from a lidar gives no speed.
      if (sweep.has_pose && (!localises_ || sweep.time == 0))
        pilot_.observe_pose(stamp, sweep.own.x, sweep.own.y, sweep.own.heading,
                            detector_ ? std::nullopt : std::optional(sweep.own.speed));
      if (!detector_) {
        pilot_.observe_others(stamp, sweep.others);
        pilot_.observe_obstacles(stamp, sweep.obstacles);
      } else if (!sweep.ranges.empty()) {
        pilot_.observe_scan(stamp - sweep.duration, lidar_->scan(sweep.ranges, sweep.duration),
                            *detector_);
        if (witness_) witness_->see_scan(sweep.time - sweep.duration / 2, *detector_);
      }
    }
    const double now = mishaps.clock(observation.time);
    if (sensors.has_motion()) pilot_.observe_motion(now, sensors.wheel_speed(), sensors.yaw_rate());
    if (sensors.has_motion() && witness_)
      witness_->see_motion(sensors.wheel_speed(), sensors.yaw_rate());
    const Hardships& hardships = mishaps.hardships;
    const double time = observation.time;
    if (CommandLink::stalls(hardships, time)) return link_.at(time, Decided::kNothing);
    pilot_.set_speed_limit(
        mishaps.has(Breakdown::kStop, time) > 0 || hardships.held(time) ? 0 : kNoLimit);
    const Command command = pilot_.command(now);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    const Belief& belief = pilot_.belief();
    if (witness_) {
      witness_->see({.time = time,
                     .error = belief.tracking_error,
                     .command = command,
                     .guarded = belief.plan.guarded},
                    pilot_, command.status);
    }
    DriverCommand sent{{command.acceleration, command.steering}};
    if (sends_speed_ || pilot_.health().mode == PilotMode::kRecover) sent.speed = command.speed;
    link_.send(hardships, time, sent);
    return link_.at(time,
                    belief.replanned ? decided_by(method_, belief.plan.choice) : Decided::kNothing);
  }

  void finish() override {
    if (const std::string fault = pilot_.stop_recording(); !fault.empty())
      throw std::runtime_error(fault);
  }

  void explain(DecisionRecord& record) override { record_game(pilot_.planner(), record); }

  void testify(Account& account) override { witness_.emplace(track_, car_, account); }

 private:
  /// A pilot only stops when a rule or an objective throws, but a race's caller must hear of it.
  PilotSettings with_failure_noted(PilotSettings settings) {
    const auto note = [this](auto& function) {
      if (!function) return;
      function = [this, function](const auto&... arguments) {
        try {
          return function(arguments...);
        } catch (...) {
          failure_ = std::current_exception();
          throw;
        }
      };
    };
    note(settings.planner.rule);
    for (Critic& critic : settings.planner.critics) note(critic.score);
    for (PlannerObjective& objective : settings.planner.objectives) note(objective.score);
    return settings;
  }

  std::exception_ptr failure_;
  Pilot pilot_;
  Method method_;
  Track track_;
  Car car_;
  bool localises_, sends_speed_;
  const Lidar* lidar_;
  std::optional<Witness> witness_;
  CommandLink link_;
  std::optional<Detector> detector_;
};

}  // namespace

std::unique_ptr<Driver> make_planner_driver(const Track& track, const Car& own,
                                            PlannerSettings settings, double time_step) {
  const double steps = std::clamp(std::round(settings.period / time_step), 1.0, 1e9);
  settings.period = steps * time_step;
  return std::make_unique<PlannerDriver>(track, own, settings, static_cast<int>(steps));
}

std::unique_ptr<Driver> make_pilot_driver(const Track& track, const Car& own,
                                          PilotSettings settings, const Lidar* lidar,
                                          bool sends_speed) {
  settings.noise = larger_noise(typical_noise(own), 1, settings.noise);
  return std::make_unique<PilotDriver>(track, own, settings, lidar, sends_speed);
}

}  // namespace vecgame::detail
