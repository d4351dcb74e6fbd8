#pragma once

#include "pilot/brake_trial.hpp"
#include "pilot/lap_timer.hpp"
#include "pilot/lessons.hpp"
#include "pilot/modes.hpp"
#include "pilot/places.hpp"
#include "pilot/recorder.hpp"
#include "pilot/senses.hpp"
#include "pilot/speed_ceiling.hpp"
#include "pilot/stalls.hpp"
#include "pilot/stitch.hpp"
#include "pilot/top_speed.hpp"
#include "pilot/trusted_grip.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame {

/// Turns what the senses believe into a command: it plans, tracks the plan, and works the pedals.
class Pilot::Stack {
 public:
  Stack(const Track& track, const Car& car, const PilotSettings& settings)
      : planner(track, car, settings.planner),
        senses(track, car, settings, planner),
        track_(track),
        car_(car),
        chassis_(*settings.planner.chassis),
        limits_(car, chassis_, settings.planner.grip_share),
        period_(settings.planner.period),
        timeout_(settings.timeout),
        modes_(track, limits_, settings.planner),
        controller_(car, chassis_),
        trial_(limits_, chassis_),
        stalls_(car, planner.lap_time(), settings.timeout),
        timer_(track),
        places_(track, car, chassis_, planner.race_line()),
        recorder_(track, car, settings) {}

  detail::Recorder& recorder() { return recorder_; }
  double grip_scale() const { return grip_scale_; }

  Command command(double callers_time) {
    belief.replanned = false;
    if (!(std::abs(callers_time) < detail::kLargestReading))
      return brake(PilotStatus::kInvalidInput);
    const detail::Clock::Tick tick = senses.clock.tick(callers_time);
    if (tick == detail::Clock::kRestart) reset(), senses.clock.tick(callers_time);
    if (tick == detail::Clock::kRepeat && !braked_blind_) return last_;
    const double now = *senses.clock.now();

    const detail::OwnFilter filter = senses.own.at(now);
    const PilotStatus verdict = senses.verdict(now, trust_ = filter.trust());
    flaws_ = filter.flaws();
    belief.own = filter.estimate();
    if (!belief.own) return brake(verdict);
    belief.own->pose_time += callers_time - now;
    ceiling_.start_at(belief.own->state.speed);
    stalls_.note(now, belief.own->state.speed > limits_.creep() ? senses.clock.elapsed() : 0);
    top_speed_.note(limits_, belief.own->state.speed, felt_, senses.clock.elapsed());

    const PilotMode before = modes_.mode();
    modes_.decide({now, verdict, limit(), kShuntingLock * std::min(lock(), car_.max_steering),
                   ceiling_.speed(), senses.has_wheels(), senses.hazards()},
                  belief);
    // A command takes effect after the steering's delay, so that is the moment to plan for.
    senses.own.allow_for(flaws_.lateness, senses.clock.elapsed());
    const double time = now + senses.own.delay();
    const OwnEstimate own = senses.own.at(time).estimate().value_or(*belief.own);
    if (modes_.mode() != before || belief.plan.trajectory.empty() ||
        now > planned_at_ + period_ - senses.clock.interval() / 2)
      replan(time, own);
    if (modes_.mode() == PilotMode::kRecover) return shunt(modes_.move());
    if (belief.plan.trajectory.empty()) return send(brake(status()));

    Control control = controller_.control(learn_place(own), senses.clock.interval(), own.handling);
    control.acceleration =
        trial_.pedal(now, belief, control.acceleration, flaws_.braking, senses.has_wheels());
    return send(with_speed(control));
  }

  void overrule(double stamp, double speed, double steering) {
    overruled_ = true;
    const double from = belief.own ? loop_speed() : speed;
    senses.own.observe_control(senses.clock.own(stamp),
                               {acceleration_towards(chassis_, from, speed), steering}, speed < 0,
                               held(), flaws_.loop_scale);
  }

  void reset() {
    const Lessons* const lessons = recalled_ ? &*recalled_ : nullptr;
    planner.reset();
    senses.reset(lessons);
    modes_.reset();
    timer_.reset();
    places_.reset(lessons);
    trial_.reset(lessons);
    stalls_.reset();
    top_speed_.reset();
    belief = {};
    last_ = {};
    trust_ = {};
    flaws_ = {};
    grip_scale_ = first_grip();
    drawn_ = 0;
    ceiling_ = {};
    overruled_ = false;
    braked_blind_ = true;
  }

  Lessons lessons() const {
    Lessons all = detail::subject_of(track_, car_, planner.settings());
    senses.own.latest().tell(senses.own.model, all);
    all["laps"] = {timer_.laps() + (recalled_ ? recalled_->at("laps")[0] : 0)};
    all["grips"] = places_.grips;
    all["errors"] = places_.errors;
    return all;
  }

  void recall(const Lessons& lessons) {
    recalled_ =
        detail::fitted_to(track_, detail::subject_of(track_, car_, planner.settings()), lessons);
    reset();
  }

  Health health() const {
    const double now = senses.clock.now().value_or(0);
    return {.mode = belief.own ? modes_.mode() : PilotMode::kStop,
            .grip_scale = grip_scale_,
            .steering_gain = flaws_.steering_gain,
            .steering_offset = flaws_.steering_offset,
            .left_lock = flaws_.left_lock,
            .right_lock = flaws_.right_lock,
            .drive_gain = flaws_.drive_gain,
            .brake_gain = flaws_.brake_gain,
            .wheel_scale = flaws_.wheel_scale,
            .gyro_bias = flaws_.gyro_bias,
            .pose_delay = flaws_.pose_delay,
            .scan_share = senses.scan_share(),
            .uses_poses = trust_.pose_time && now - *trust_.pose_time <= timeout_,
            .uses_scans = trust_.fit_time && now - *trust_.fit_time <= timeout_,
            .uses_wheels = belief.own && senses.has_wheels() && trust_.doubted_wheels == 0,
            .laps = timer_.laps(),
            .lap_time = timer_.lap_time(),
            .recording = recorder_.sound(),
            .lost_records = recorder_.lost(),
            .braking = flaws_.braking,
            .steering_delay = senses.own.delay(),
            .lidar_turn = flaws_.lidar_turn,
            .stall = stalls_.pace() < 1 ? stalls_.longest() : 0,
            .moved_walls = senses.map.moved_walls(),
            .at_limit = places_.at_limit()};
  }

  Planner planner;
  detail::Senses senses;
  Belief belief;
  double speed_limit = kNoLimit, pace = 1;

 private:
  /// The share of the lock to shunt with.
  static constexpr double kShuntingLock = 0.9;
  /// In a time scale. A car that is in a bend cannot give up grip at once.
  static constexpr double kPaceChange = 0.04;
  /// Grip is given up this many times as fast. Any faster, and plans would leave the line for the
  /// wall.
  static constexpr double kGripFall = 2.5;
  static constexpr double kWithoutGyro = 0.88;

  double trusted_grip(const Handling& handling, const detail::Flaws& flaws) const {
    const double bound = detail::trusted_grip(
        handling, flaws.softening_error, chassis_.friction * detail::kGravity / limits_.car.grip);
    // A line of steady turns asks less of the tyres than one that was found on them. The second
    // swings the car from bend to bend, which takes a gyro to damp.
    return detail::line_is_on_tyres(planner) ? std::min(bound, senses.has_gyro() ? 1 : kWithoutGyro)
                                             : std::min(bound / detail::kManoeuvreGrip, 1.0);
  }

  double first_grip() const {
    return trusted_grip(senses.own.latest().handling(), senses.own.latest().flaws());
  }

  double lock() const { return std::min(flaws_.left_lock, flaws_.right_lock); }

  double loop_speed() const {
    return flaws_.loop_scale * belief.own->state.speed *
           detail::wheel_share(belief.own->handling.scrub, belief.own->state.slip);
  }

  bool locating() const { return senses.place() == detail::PlaceFinder::kCreeping; }
  double limit() const { return locating() ? std::min(speed_limit, limits_.creep()) : speed_limit; }
  bool held() const {
    return modes_.mode() == PilotMode::kStop && ceiling_.speed() < detail::rolling_speed(car_) / 4;
  }

  /// Gives the state to steer by, which is moved aside by the error that the car usually makes
  /// here.
  DynamicState learn_place(const OwnEstimate& own) {
    const Tracking& tracking = controller_.locate(own.state);
    belief.tracking_error = drawn_ + tracking.offset;
    if (modes_.mode() == PilotMode::kRace && !own.disturbed && stalls_.longest() == 0)
      places_.watch(tracking.nearest.s, own, belief.tracking_error, grip_scale_, senses.has_gyro());
    else
      places_.interrupt();
    DynamicState steered = own.state;
    const double aside = places_.correction(tracking.nearest.s, own.state.speed);
    steered.x -= aside * std::sin(steered.heading);
    steered.y += aside * std::cos(steered.heading);
    return steered;
  }

  void replan(double time, const OwnEstimate& estimate) {
    const DynamicState& own = estimate.state;
    const double now = *senses.clock.now();
    const Tracking* tracking = belief.plan.trajectory.empty() ? nullptr : &controller_.locate(own);
    const bool continues = tracking && now < planned_at_ + belief.plan.trajectory.back().time / 2;
    const Point at = detail::position(own);
    const double eased = kPaceChange * period_ / detail::time_scale(car_);
    const double wanted = std::min(pace, stalls_.pace());
    eased_pace_ = continues ? std::clamp(wanted, eased_pace_ - eased, eased_pace_ + eased) : wanted;
    grip_scale_ = std::clamp(trusted_grip(estimate.handling, flaws_),
                             continues ? grip_scale_ - kGripFall * eased : 0, grip_scale_ + eased);
    const auto [start, drawn] =
        detail::stitched_start(limits_, own, continues ? tracking : nullptr);
    drawn_ = drawn == 0 ? 0 : drawn_ + drawn;
    timer_.watch(now, detail::position(belief.own->state));
    belief.plan = planner.update(
        {time, start, belief.others = senses.others(time, at),
         belief.obstacles = senses.obstacles.all(),
         modes_.mode() == PilotMode::kRace ? std::min(limit(), top_speed_.most()) : 0, grip_scale_,
         lock() / (detail::kUsableLock * car_.max_steering), senses.clear_ahead(now, at),
         eased_pace_, senses.echoes(), estimate, senses.walls(),
         trial_.trusted(flaws_.braking, flaws_.braking_error), stalls_.longest(), places_.grips});
    controller_.follow(belief.plan.trajectory);
    planned_at_ = now;
    belief.replanned = true;
  }

  PilotStatus status() const {
    if (modes_.mode() != PilotMode::kRace) return modes_.status();
    if (belief.plan.status == PlanStatus::kInvalidState) return PilotStatus::kInvalidInput;
    if (belief.plan.status == PlanStatus::kInvalidCost) return PilotStatus::kInvalidCost;
    if (modes_.status() != PilotStatus::kOk) return modes_.status();
    // The guard's statuses follow the rest, in the order of its breaches.
    if (belief.plan.breach != Breach::kNone)
      return static_cast<PilotStatus>(static_cast<int>(PilotStatus::kNotMoving) +
                                      static_cast<int>(belief.plan.breach));
    if (locating()) return PilotStatus::kLocating;
    if (planner.crowded()) return PilotStatus::kCrowded;
    return belief.plan.status == PlanStatus::kOk ? PilotStatus::kOk : PilotStatus::kOverLimit;
  }

  Command with_speed(Control control) {
    const double speed = loop_speed();
    const bool stops = modes_.mode() == PilotMode::kStop || belief.plan.choice.row < 0;
    const double most = stops ? 0 : std::min(limit(), car_.top_speed);
    const double ceiling = ceiling_.lower_to(
        most, limits_, detail::wheels_for(chassis_, last_.steering), senses.clock.elapsed());
    if (stops) control.acceleration = std::min(control.acceleration, -ceiling_.braking());
    const double pedal =
        control.acceleration / (control.acceleration > 0 ? flaws_.drive_gain : flaws_.brake_gain);
    const double wanted = speed_to_ask(chassis_, speed, pedal);
    const double asked = std::clamp(wanted, 0.0, ceiling);
    felt_ = asked < wanted && !stops ? std::max(acceleration_towards(chassis_, speed, asked),
                                                std::min(pedal, 0.0) - car_.grip)
                                     : pedal;
    return {asked,
            std::clamp(asked < wanted ? std::min(pedal, std::max(felt_, 0.0)) : pedal, -car_.grip,
                       car_.drive_limit),
            control.steering, status()};
  }

  Command shunt(detail::Escape::Move move) {
    const double speed = belief.own->state.speed,
                 asked = std::clamp(move.speed, -speed_limit, speed_limit);
    const double lag = (asked - speed) * speed >= 0 ? chassis_.speed_lag : chassis_.braking_lag;
    felt_ = std::clamp((asked - speed) / lag, -limits_.brake, limits_.drive);
    const double steering = (move.steering - flaws_.steering_offset) / flaws_.steering_gain;
    return send(
        {asked, felt_, std::clamp(steering, -car_.max_steering, car_.max_steering), status()});
  }

  /// With nothing to steer by, the last steering is the best guess.
  Command brake(PilotStatus status) {
    braked_blind_ = true;
    return last_ = {0, felt_ = -limits_.brake, last_.steering, status};
  }

  Command send(Command command) {
    if (!overruled_)
      senses.own.observe_control(*senses.clock.now(), {felt_, command.steering}, command.speed < 0,
                                 held(), flaws_.loop_scale);
    ceiling_.note(command.speed, car_, chassis_, senses.clock.interval());
    braked_blind_ = false;
    return last_ = command;
  }

  Track track_;
  Car car_;
  Chassis chassis_;
  detail::CarLimits limits_;
  double period_, timeout_;
  detail::Modes modes_;
  Controller controller_;
  detail::BrakeTrial trial_;
  detail::Stalls stalls_;
  detail::TopSpeed top_speed_;
  detail::LapTimer timer_;
  detail::Places places_;
  detail::Recorder recorder_;  ///< Made last, so that a refused setting leaves no file.
  std::optional<Lessons> recalled_;
  double grip_scale_ = first_grip();
  double drawn_ = 0;  ///< How far plans have been moved after a car that is leaving them.
  detail::SpeedCeiling ceiling_;
  detail::Trust trust_;
  detail::Flaws flaws_;
  double planned_at_ = 0, eased_pace_ = 1;
  Command last_;
  double felt_ = 0;  ///< The acceleration that the chassis makes of the last command.
  bool braked_blind_ = true, overruled_ = false;
};

}  // namespace vecgame
