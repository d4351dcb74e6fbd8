#include "vecgame/pilot/pilot.hpp"

#include "estimation/noise_fields.hpp"
#include "pilot/grip_governor.hpp"
#include "pilot/obstacle_memory.hpp"
#include "pilot/pilot_fields.hpp"
#include "pilot/stitch.hpp"
#include "pilot/watchdog.hpp"
#include "world/plane.hpp"

namespace vecgame {
namespace {

// In car lengths.
/// Further than this beyond an edge, the car is lost or has crashed.
constexpr double kOffTrackLengths = 2;
/// Whatever is further away is not planned against.
constexpr double kSightLengths = 45;

constexpr double kOldestScan = 0.5;  // Seconds.

PilotSettings completed(PilotSettings settings, const Car& car) {
  detail::check_fields(detail::pilot_fields(settings), "the pilot's ");
  if (!settings.planner.chassis) settings.planner.chassis = typical_chassis(car);
  return settings;
}

}  // namespace

class Pilot::Stack {
 public:
  Stack(const Track& track, const Car& car, const PilotSettings& settings)
      : planner(track, car, settings.planner),
        estimator(car, *settings.planner.chassis, settings.noise),
        tracker(settings.planner.opponent.value_or(car), settings.noise),
        obstacles(car.width / 2 + 3 * settings.noise.other_position),
        watchdog(settings.timeout),
        track_(track),
        car_(car),
        chassis_(*settings.planner.chassis),
        envelope_(car, settings.planner),
        period_(settings.planner.period),
        timeout_(settings.timeout),
        fastest_other_(2 * settings.planner.opponent.value_or(car).top_speed),
        controller_(car, chassis_) {
    others_.reserve(Tracker::kCapacity);
    reset();
  }

  Command command(double now) {
    belief.replanned = false;
    if (!(std::abs(now) < detail::kLargestReading)) return brake(PilotStatus::kInvalidInput);
    if (now_ && now < *now_ - timeout_) reset();  // The clock has been set back.
    if (now_ && now <= *now_ && !last_.braked_blind) return last_.command;
    tick(now);

    belief.own = estimator.at(now);
    const PilotStatus verdict = watchdog.verdict(now, belief.own);
    if (!belief.own) return brake(verdict);
    // A command takes effect after the steering's delay, so that is the moment to plan for.
    const double time = now + chassis_.steering_delay;
    const OwnEstimate own = estimator.at(time).value_or(*belief.own);
    if (verdict != verdict_ || now > planned_at_ + period_ - interval_ / 2)
      replan(time, own.state, verdict);
    verdict_ = verdict;
    if (belief.plan.trajectory.empty()) return send(brake(status_));

    const Control control = controller_.control(own.state, interval_, own.handling);
    belief.tracking_error = controller_.locate(own.state).offset;
    return send(with_speed(control, status_));
  }

  std::optional<DynamicState> state_at(double time) {
    // A question about the distant past would make the estimator drop what came after it.
    if (now_ && !(std::abs(time - *now_) < kOldestScan)) return std::nullopt;
    const std::optional<OwnEstimate> own = estimator.at(time);
    return own ? std::optional(own->state) : std::nullopt;
  }

  void overrule(double time, double speed, double steering) {
    overruled_ = true;
    const double from = belief.own ? belief.own->state.speed : speed;
    estimator.observe_control(time, {acceleration_towards(chassis_, from, speed), steering});
  }

  void reset() {
    overruled_ = false;
    planner.reset();
    estimator.reset();
    tracker.reset();
    obstacles.forget();
    watchdog.reset();
    belief = {};
    now_.reset();
    last_ = {};
    governor_ = {};
    verdict_ = status_ = PilotStatus::kNoPose;
    interval_ = period_ / 5;
    intervals_ = 0;
  }

  Planner planner;
  Estimator estimator;
  Tracker tracker;
  detail::ObstacleMemory obstacles;
  detail::Watchdog watchdog;
  Belief belief;
  double speed_limit = kNoLimit;

 private:
  /// Learns how long each command is held.
  void tick(double now) {
    if (now_ && now > *now_) {
      intervals_ = std::min(intervals_ + 1, 8);
      interval_ += (std::min(now - *now_, 4 * period_) - interval_) / intervals_;
    }
    now_ = now;
  }

  void replan(double time, const DynamicState& own, PilotStatus verdict) {
    const Tracking* tracking = belief.plan.trajectory.empty() ? nullptr : &controller_.locate(own);
    const bool continues = tracking && *now_ < planned_at_ + belief.plan.trajectory.back().time / 2;
    status_ = verdict == PilotStatus::kOk && off_track(own) ? PilotStatus::kOffTrack : verdict;
    governor_.update(envelope_, *belief.own, std::max(period_, interval_));
    const Scene scene{time,
                      detail::stitched_start(envelope_, own, continues ? tracking : nullptr),
                      sighted(time, own),
                      belief.obstacles = obstacles.all(),
                      status_ == PilotStatus::kOk ? speed_limit : 0,
                      governor_.scale()};
    try {
      belief.plan = planner.update(scene);
    } catch (...) {
      // A user's critic has thrown. An absurd opponent makes the planner stop without asking it.
      const Opponent absurd{.x = NAN};
      belief.plan = planner.update({time, scene.own, {&absurd, 1}});
      belief.plan.status = PlanStatus::kInvalidCost;
    }
    controller_.follow(belief.plan.trajectory);
    planned_at_ = *now_;
    belief.replanned = true;
    if (status_ != PilotStatus::kOk) return;
    constexpr PilotStatus kByPlanStatus[] = {PilotStatus::kOk, PilotStatus::kOverLimit,
                                             PilotStatus::kInvalidInput, PilotStatus::kInvalidCost};
    status_ = planner.crowded() ? PilotStatus::kCrowded
                                : kByPlanStatus[static_cast<int>(belief.plan.status)];
  }

  bool off_track(const DynamicState& own) const {
    const auto beyond = [&](TrackPlace place) {
      const TrackSample road = track_.at(place.s);
      return std::max(place.offset - road.left, -place.offset - road.right) >
             kOffTrackLengths * car_.length;
    };
    const Trajectory last = belief.plan.trajectory;
    const Point at = detail::position(own);
    return (last.empty() || beyond(track_.project(at, last.front().s))) &&
           beyond(track_.project(at));
  }

  std::span<const Opponent> sighted(double time, const DynamicState& own) {
    others_.clear();
    for (const Opponent& other : tracker.at(time)) {
      if (detail::distance(detail::position(own), detail::position(other)) >
          kSightLengths * car_.length)
        continue;
      others_.emplace_back(other).speed = std::min(other.speed, fastest_other_);
    }
    return belief.others = others_;
  }

  Command with_speed(Control control, PilotStatus status) const {
    const double speed = belief.own ? belief.own->state.speed : 0;
    const bool racing = status <= PilotStatus::kCrowded;
    if (!racing) control.acceleration = std::min(control.acceleration, -envelope_.braking() / 4);
    const double most = std::min(car_.top_speed, std::max(speed_limit, speed));
    return {std::clamp(speed_to_ask(chassis_, speed, control.acceleration), 0.0, most),
            control.acceleration, control.steering, status};
  }

  /// With nothing to steer by, the last steering is the best guess.
  Command brake(PilotStatus status) {
    last_ = {{0, -envelope_.braking(), last_.command.steering, status}, true};
    return last_.command;
  }

  Command send(Command command) {
    if (!overruled_) estimator.observe_control(*now_, {command.acceleration, command.steering});
    last_ = {command, false};
    return command;
  }

  struct Sent {
    Command command;
    bool braked_blind = true;
  };

  Track track_;
  Car car_;
  Chassis chassis_;
  detail::planning::Envelope envelope_;
  double period_, timeout_, fastest_other_;
  Controller controller_;
  detail::GripGovernor governor_;
  std::vector<Opponent> others_;
  std::optional<double> now_;
  double planned_at_ = 0;
  double interval_ = 0;
  int intervals_ = 0;
  PilotStatus verdict_ = PilotStatus::kNoPose, status_ = PilotStatus::kNoPose;
  Sent last_;
  bool overruled_ = false;
};

Pilot::Pilot(const Track& track, const Car& car, const PilotSettings& settings)
    : stack_(std::make_unique<Stack>(track, car, completed(settings, car))) {}
Pilot::Pilot(const Track& track, const Car& car, const std::optional<Chassis>& chassis)
    : Pilot(track, car, PilotSettings(car, chassis)) {}
Pilot::Pilot(Pilot&&) noexcept = default;
Pilot& Pilot::operator=(Pilot&&) noexcept = default;
Pilot::~Pilot() = default;

void Pilot::observe_pose(double time, double x, double y, double heading,
                         std::optional<double> speed) {
  stack_->watchdog.note(detail::Watchdog::kPose, time,
                        stack_->estimator.observe_pose(time, x, y, heading, speed));
}

void Pilot::observe_motion(double time, double speed, std::optional<double> yaw_rate) {
  stack_->watchdog.note(detail::Watchdog::kMotion, time,
                        stack_->estimator.observe_motion(time, speed, yaw_rate));
}

void Pilot::observe_others(double time, std::span<const Detection> detections) {
  stack_->watchdog.note(detail::Watchdog::kOthers, time, stack_->tracker.observe(time, detections));
}

void Pilot::observe_obstacles(double time, std::span<const Obstacle> seen) {
  stack_->watchdog.note(detail::Watchdog::kOthers, time, stack_->obstacles.observe(seen));
}

void Pilot::observe_scan(double time, const Scan& scan, Detector& detector) {
  const std::optional<DynamicState> own = stack_->state_at(time);
  const Sighting seen = own ? detector.detect(scan, own->x, own->y, own->heading) : Sighting{};
  if (!seen.usable) return stack_->watchdog.note_blind();
  observe_obstacles(time, seen.obstacles);
  observe_others(time, seen.cars);
}

void Pilot::observe_command(double time, double speed, double steering) {
  stack_->overrule(time, speed, steering);
}

void Pilot::set_obstacles(std::span<const Obstacle> given) {
  stack_->obstacles.give(given);
  stack_->belief.obstacles = {};
}

Command Pilot::command(double now) { return stack_->command(now); }
void Pilot::set_speed_limit(double limit) { stack_->speed_limit = limit > 0 ? limit : 0; }
void Pilot::reset() { stack_->reset(); }
const Belief& Pilot::belief() const { return stack_->belief; }
const Planner& Pilot::planner() const { return stack_->planner; }

}  // namespace vecgame
