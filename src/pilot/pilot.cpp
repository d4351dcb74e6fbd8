// The way in: each call is recorded, and handed on to the senses or the stack.
#include "vecgame/pilot/pilot.hpp"

#include "estimation/noise_fields.hpp"
#include "pilot/pilot_fields.hpp"
#include "pilot/stack.hpp"
#include "planner/line/envelope.hpp"

namespace vecgame {
namespace {

/// A pilot never throws, so a critic that does gives a cost that cannot be used instead.
template <class Score>
void contain(Score& score) {
  if (!score) return;
  score = [score](const auto&... arguments) {
    try {
      score(arguments...);
    } catch (...) {
      Eigen::Ref<Matrix>(std::get<sizeof...(arguments) - 1>(std::tie(arguments...)))
          .setConstant(NAN);
    }
  };
}

PilotSettings completed(PilotSettings settings, const Car& car) {
  detail::check_fields(detail::pilot_fields(settings), "the pilot's ");
  if (!settings.planner.chassis) settings.planner.chassis = typical_chassis(car);
  settings.planner.grip_share = detail::planning::pilots_grip_share(settings.planner.grip_share);
  for (Critic& critic : settings.planner.critics) contain(critic.score);
  if (settings.planner.rule) {
    settings.planner.rule = [rule = settings.planner.rule](const PosedGame& game) -> Index {
      try {
        return rule(game);
      } catch (...) {
        return -1;
      }
    };
  }
  for (PlannerObjective& objective : settings.planner.objectives) contain(objective.score);
  return settings;
}

}  // namespace

using detail::LogKind;

Pilot::Pilot(const Track& track, const Car& car, const PilotSettings& settings)
    : stack_(std::make_unique<Stack>(track, car, completed(settings, car))) {}
Pilot::Pilot(const Track& track, const Car& car, const std::optional<Chassis>& chassis)
    : Pilot(track, car, PilotSettings(car, chassis)) {}
Pilot::Pilot(Pilot&&) noexcept = default;
Pilot& Pilot::operator=(Pilot&&) noexcept = default;
Pilot::~Pilot() = default;

void Pilot::observe_pose(double time, double x, double y, double heading,
                         std::optional<double> speed) {
  stack_->recorder().note(LogKind::kPose, {time, x, y, heading}, speed);
  stack_->senses.observe_pose(time, x, y, heading, speed);
}

void Pilot::observe_motion(double time, double speed, std::optional<double> yaw_rate) {
  stack_->recorder().note(LogKind::kMotion, {time, speed}, yaw_rate);
  stack_->senses.observe_motion(time, speed, yaw_rate);
}

void Pilot::observe_others(double time, std::span<const Detection> detections) {
  stack_->recorder().note_others(time, detections);
  stack_->senses.observe_others(time, detections);
}

void Pilot::observe_obstacles(double time, std::span<const Obstacle> seen) {
  stack_->recorder().note_obstacles(LogKind::kObstacles, time, seen);
  stack_->senses.observe_obstacles(time, seen);
}

void Pilot::observe_scan(double time, const Scan& scan, Detector& detector) {
  stack_->recorder().note_scan(time, scan, detector);
  if (const auto fit = stack_->senses.observe_scan(time, scan, detector))
    stack_->recorder().note(LogKind::kFit,
                            {time + detail::half_sweep(scan), fit->x, fit->y, fit->heading});
}

void Pilot::observe_command(double time, double speed, double steering) {
  stack_->recorder().note(LogKind::kSent, {time, speed, steering});
  stack_->overrule(time, speed, steering);
}

void Pilot::set_obstacles(std::span<const Obstacle> given) {
  stack_->recorder().note_obstacles(LogKind::kGivenObstacles, 0, given);
  stack_->senses.obstacles.give(given);
  stack_->belief.obstacles = {};
}

Command Pilot::command(double now) {
  const Command command = stack_->command(now);
  stack_->recorder().note_command(now, command, stack_->belief, stack_->grip_scale());
  if (stack_->belief.replanned) stack_->recorder().note_decision(stack_->planner);
  return command;
}

void Pilot::set_speed_limit(double limit) {
  if (limit != stack_->speed_limit) stack_->recorder().note(LogKind::kSpeedLimit, {limit});
  stack_->speed_limit = limit > 0 ? limit : 0;
}

void Pilot::set_pace(double pace) {
  if (pace != stack_->pace) stack_->recorder().note(LogKind::kPace, {pace});
  stack_->pace = pace > 0.1 ? std::min(pace, 1.0) : 0.1;
}

void Pilot::set_zones(std::span<const Zone> zones) {
  stack_->planner.set_zones(zones);
  stack_->recorder().note_zones(zones, LogKind::kZones);
}

void Pilot::set_clearance(double clearance) {
  stack_->recorder().note(LogKind::kClearance, {clearance});
  stack_->planner.set_clearance(clearance);
}

void Pilot::set_defend(bool defend) {
  stack_->recorder().note(LogKind::kDefend, {defend ? 1.0 : 0.0});
  stack_->planner.set_defend(defend);
}

Lessons Pilot::lessons() const { return stack_->lessons(); }

void Pilot::recall(const Lessons& lessons) {
  stack_->recall(lessons);
  stack_->recorder().note_lessons(lessons);
}

void Pilot::reset() {
  stack_->recorder().note(LogKind::kReset, {});
  stack_->reset();
}

std::string Pilot::stop_recording() { return stack_->recorder().stop(); }
const Belief& Pilot::belief() const { return stack_->belief; }
Health Pilot::health() const { return stack_->health(); }
const detail::LiveMap& detail::live_map_of(const Pilot& pilot) { return pilot.stack_->senses.map; }
const Planner& Pilot::planner() const { return stack_->planner; }

}  // namespace vecgame
