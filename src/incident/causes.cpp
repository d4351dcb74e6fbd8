// Each suspect has a test on the moments before an incident. They are tried in turn: a fault that
// would explain the signs of the others comes first.
#include <fmt/format.h>

#include "incident/incident.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// In time scales: how far back a cause is looked for, and how long the filters take to notice one.
constexpr double kRunUp = 7, kHindsight = 1;
/// In car widths: a car that is further from its plan is not following it.
constexpr double kAstray = 0.3;
/// In car widths too: a wall that is seen to stand so much further in has moved.
constexpr double kMovedWall = 0.2;

struct Verdict {
  Incident::Cause cause;
  std::string why;
};
using Suspicion = std::optional<Verdict>;

class Inquest {
 public:
  Inquest(const Account& account, const Incident& incident)
      : car_(account.car),
        settings_(account.settings),
        incident_(incident),
        scale_(time_scale(car_)),
        run_up_(account.between(incident.time - kRunUp * scale_, incident.time)),
        account_(account) {}

  Verdict verdict(std::span<const Incident> earlier) const {
    if (run_up_.empty()) return {Incident::kSensor, std::string(advice_on(PilotStatus::kNoPose))};
    if (incident_.kind == Incident::kFault && now().command.status > PilotStatus::kCrowded)
      return fault(now().command.status);
    for (auto each = earlier.rbegin(); each != earlier.rend() && each->time >= run_up_[0].time;
         ++each) {
      if (each->is_touch())
        return {each->cause, fmt::format("This followed from the touch at {:.2f} s.", each->time)};
    }
    for (const auto suspect :
         {&Inquest::stall, &Inquest::sensor, &Inquest::motion_sensor, &Inquest::knock,
          &Inquest::map, &Inquest::brakes, &Inquest::steering, &Inquest::rival, &Inquest::grip}) {
      if (Suspicion found = (this->*suspect)()) return std::move(*found);
    }
    return plan();
  }

  /// The start of the last unbroken spell in which something was amiss.
  double began() const {
    double since = incident_.time;
    for (std::size_t k = run_up_.size(); k-- > 0;) {
      const Snapshot& each = run_up_[k];
      if (each.time < since - 2 * scale_) break;
      if (std::abs(each.error) > kAstray / 2 * car_.width || each.guarded || each.disturbed ||
          each.verdict > PilotStatus::kCrowded || stalled(each))
        since = each.time - each.silence;
    }
    return std::max(std::min(since, incident_.time - (incident_.is_touch() ? 2 * scale_ : 0)), 0.0);
  }

 private:
  const Snapshot& now() const { return run_up_.back(); }
  /// A pilot learns what is wrong only as it goes wrong.
  const Snapshot::Learnt& learnt() const {
    return account_.between(run_up_[0].time, incident_.time + kHindsight * scale_).back().learnt;
  }
  template <class Value>
  double most(Value value) const {
    double found = -kNoLimit;
    for (const Snapshot& each : run_up_) found = std::fmax(found, std::invoke(value, each));
    return found;
  }
  double astray() const {
    return most([](const Snapshot& each) { return std::abs(each.error); });
  }
  double slip() const {
    return most([&](const Snapshot& each) {
      return each.own.speed > rolling_speed(car_) ? std::abs(each.own.slip) : 0;
    });
  }
  bool out_of_hand() const {
    return incident_.kind == Incident::kSlide || astray() > kAstray * car_.width;
  }
  bool with_thing() const {
    return incident_.kind == Incident::kCar || incident_.kind == Incident::kObstacle ||
           (incident_.kind == Incident::kNearMiss && now().neighbour.gap < now().wall_gap()) ||
           (incident_.kind == Incident::kGuard &&
            now().neighbour.gap < car_.length + now().own.speed * now().own.speed / car_.grip);
  }
  bool stalled(const Snapshot& each) const {
    return settings_ && each.silence > 2.5 * settings_->period;
  }

  static Verdict fault(PilotStatus status) {
    return {is_sensor_fault(status)             ? Incident::kSensor
            : status == PilotStatus::kNotMoving ? Incident::kOwnCar
                                                : Incident::kPlan,
            std::string(advice_on(status))};
  }

  Suspicion sensor() const {
    for (const Snapshot& each : run_up_) {
      if (each.own.speed < rolling_speed(car_)) continue;
      for (const PilotStatus status : {each.command.status, each.verdict}) {
        if (is_sensor_fault(status)) return fault(status);
      }
    }
    // A wall that has moved misleads the fit of the scans, and is then the cause.
    for (std::size_t k = 1; k < run_up_.size(); ++k) {
      if (run_up_[k].moved_by > kMovedWall * car_.width && !run_up_[k].disturbed)
        return std::nullopt;
      if (pose_jump(run_up_[k - 1], run_up_[k]) > car_.width)
        return Verdict{Incident::kSensor,
                       "Its pose jumped, so it steered from the wrong place: check the localiser, "
                       "and that the map is of this hall."};
    }
    const auto doubted = std::ranges::count(run_up_, true, &Snapshot::pose_doubted);
    if (5 * doubted > std::ssize(run_up_))
      return Verdict{Incident::kSensor,
                     "Its poses did not agree with its other sensors: check the localiser."};
    if (learnt().pose_delay > scale_ / 4) {
      return Verdict{Incident::kSensor, fmt::format("Its poses were {:.0f} ms older than their "
                                                    "stamps: stamp each with the time of its scan.",
                                                    1000 * learnt().pose_delay)};
    }
    return std::nullopt;
  }

  /// The wheels and the gyro, against the way that the car went.
  Suspicion motion_sensor() const {
    const std::span<const Snapshot> part =
        account_.between(incident_.time - 3 * scale_, incident_.time);
    double wheels = 0, speed = 0, gyro = 0, readings = 0;
    for (std::size_t k = 1; k < part.size(); ++k) {
      const double span = part[k].time - part[k - 1].time;
      if (std::isnan(part[k].wheels)) continue;
      wheels += part[k].wheels * span;
      speed += distance(position(part[k - 1].own), position(part[k].own));
      gyro += part[k].gyro * span - wrapped_angle(part[k].own.heading - part[k - 1].own.heading);
      readings += span;
    }
    if (readings < scale_) return std::nullopt;
    if (std::abs(gyro) > 0.1 * readings / scale_) {
      return Verdict{Incident::kSensor,
                     fmt::format("The gyro read {:+.1f} rad/s beside the car's turning: check its "
                                 "mounting, and calibrate it at rest.",
                                 gyro / readings)};
    }
    if (std::abs(std::abs(wheels) - speed) < speed / 2 + car_.length / 2) return std::nullopt;
    return Verdict{Incident::kSensor,
                   fmt::format("The wheels read {:.0f} % of the car's speed: check their sensor, "
                               "and whether they lock or spin.",
                               100 * wheels / std::max(speed, 1e-3))};
  }

  Suspicion stall() const {
    if (std::ranges::none_of(run_up_, [&](const Snapshot& each) { return stalled(each); }))
      return std::nullopt;
    return Verdict{
        Incident::kOwnCar,
        fmt::format("No command was given for {:.2f} s: find what else keeps the computer busy.",
                    most(&Snapshot::silence))};
  }

  Suspicion knock() const {
    if (incident_.kind != Incident::kKnock) return std::nullopt;
    return Verdict{Incident::kRival,
                   "The lidar showed nothing there, so it was a car from behind, or something too "
                   "low to see: look at the car, and at the road."};
  }

  Suspicion map() const {
    // A wall that has moved far is taken for an obstacle, and a car that spins misplaces the walls.
    if (norm(now().neighbour.velocity) > 0 && with_thing()) return std::nullopt;
    if (slip() > kSlideAngle) return std::nullopt;
    double shift = 0;
    for (const Snapshot& each :
         account_.between(incident_.time - 2 * scale_, incident_.time + scale_ / 4)) {
      shift = std::max(shift, each.moved_by);
      // A scan and a pose are of slightly different moments, which counts beside a corner.
      if (!with_thing() && each.echo_gap < car_.width / 2 && each.map_gap < kNoLimit &&
          each.time > incident_.time - scale_)
        shift = std::max(shift, each.map_gap - each.echo_gap - (kAstray - kMovedWall) * car_.width);
    }
    if (shift < kMovedWall * car_.width) return std::nullopt;
    return Verdict{Incident::kMap,
                   fmt::format("The lidar shows the wall at least {:.0f} cm further in than the "
                               "map does: put it back, or correct the map with review --save-map.",
                               100 * shift)};
  }

  /// Whether the pilot was losing faith in its tyres, or had lost it.
  bool slippery() const {
    return learnt().grip_scale < std::max(0.65, 0.88 * run_up_[0].learnt.grip_scale);
  }

  Suspicion brakes() const {
    if (slippery() && out_of_hand()) return std::nullopt;
    double asked = 0, got = 0;
    for (std::size_t k = 1; k < run_up_.size(); ++k) {
      const Snapshot& before = run_up_[k - 1];
      if (!(before.command.acceleration < -0.2 * car_.grip) ||
          before.own.speed < rolling_speed(car_))
        continue;
      asked +=
          std::min(-before.command.acceleration, 0.5 * car_.grip) * (run_up_[k].time - before.time);
      got += before.own.speed - run_up_[k].own.speed;
    }
    if (asked < scale_ * car_.grip / 2 || got > asked / 2) return std::nullopt;
    return Verdict{Incident::kOwnCar,
                   fmt::format("The brakes gave {:.0f} % of what was asked: check the motor "
                               "controller's braking current, or lower guard.own_braking.",
                               100 * std::max(got / asked, 0.0))};
  }

  Suspicion steering() const {
    if (!out_of_hand() || !settings_) return std::nullopt;
    const double late = learnt().steering_delay - settings_->chassis->steering_delay;
    if (late > scale_ / 8) {
      return Verdict{Incident::kOwnCar,
                     fmt::format("The steering acted {:.0f} ms later than the chassis says: check "
                                 "the link to the servo, and run identify.",
                                 1000 * late)};
    }
    // To a pilot, front tyres that slide and a short lock look alike. But tyres slide only under
    // load.
    const double load = load_while_astray();
    if (!(load < car_.grip / 4) && !(learnt().lock < 0.62 && !slippery())) return std::nullopt;
    return Verdict{
        Incident::kOwnCar,
        "It turned less than it was steered, with grip to spare: check the servo and its limits."};
  }

  /// The mean acceleration, in any direction. NaN if it kept to its plan.
  double load_while_astray() const {
    double turning = 0, speeding = 0, time = 0;
    for (std::size_t k = 1; k < run_up_.size(); ++k) {
      const DynamicState &own = run_up_[k].own, &before = run_up_[k - 1].own;
      if (!(std::abs(run_up_[k].error) > kAstray * car_.width)) continue;
      turning += std::abs(own.speed * wrapped_angle(own.heading - before.heading));
      speeding += own.speed - before.speed;
      time += run_up_[k].time - run_up_[k - 1].time;
    }
    return time > scale_ ? std::hypot(turning, speeding) / time : NAN;
  }

  Suspicion rival() const {
    if (!with_thing()) return std::nullopt;
    const Snapshot::Neighbour& other = now().neighbour;
    if (incident_.kind == Incident::kGuard) {
      return Verdict{
          Incident::kRival,
          "It kept room to stop behind what was ahead, as it should: nothing needs changing."};
    }
    if (other.gap > car_.length ||
        (other.at.x < -car_.length / 2 && other.velocity.x > now().own.speed)) {
      return Verdict{Incident::kRival,
                     "The other car came from behind, where ours cannot make way: only its driver "
                     "can mend that."};
    }
    if (out_of_hand() && slip() > kSlideAngle) return std::nullopt;
    if (norm(other.velocity) > rolling_speed(car_) && std::abs(other.at.y) > car_.width / 2 &&
        std::abs(other.at.x) < car_.length) {
      return Verdict{Incident::kRival,
                     "The other car moved over while ours was beside it: raise clearance or "
                     "guard.other_drift, or ban passing here with a zone."};
    }
    const double braking = most([](const Snapshot& each) { return -each.neighbour.acceleration; });
    if (braking < car_.grip / 3) return std::nullopt;
    return Verdict{Incident::kRival,
                   fmt::format("The car ahead braked at {:.1f} m/s\u00B2, with ours too close to "
                               "stop: raise guard.other_braking.",
                               braking)};
  }

  Suspicion grip() const {
    const bool strays = slippery() && (astray() > kAstray / 2 * car_.width ||
                                       std::ranges::count(run_up_, PilotStatus::kWeakBrakes,
                                                          &Snapshot::verdict) > 0);
    if (!out_of_hand() && !strays && !(slip() > kSlideAngle)) return std::nullopt;
    constexpr std::string_view kRemedy =
        "clean the floor and the tyres, or lower grip_share here with a zone.";
    if (incident_.kind == Incident::kSlide)
      return Verdict{Incident::kGrip,
                     fmt::format("The tyres gave less than was counted on: {}", kRemedy)};
    return Verdict{
        Incident::kGrip,
        fmt::format("The tyres gave less than was counted on, and it slid by {:.0f}\u00B0{}: {}",
                    slip() * 180 / std::numbers::pi,
                    astray() > 0 ? fmt::format(", {:.0f} cm off its plan", 100 * astray()) : "",
                    kRemedy)};
  }

  Verdict plan() const {
    if (incident_.kind == Incident::kGuard) {
      return {Incident::kPlan,
              "No clear stop followed its plan, so near a wall or road that it could not see: if "
              "that happens here on every lap, give the place a zone with more room."};
    }
    if (with_thing()) {
      return {Incident::kPlan,
              "It came up too fast to stop for what it then saw: give the place a zone with a "
              "speed limit, or raise clearance."};
    }
    return {Incident::kPlan,
            "It was in hand, on a path that left too little room: raise margin, or give the place "
            "a zone with more room."};
  }

  const Car& car_;
  const std::optional<PlannerSettings>& settings_;
  const Incident& incident_;
  double scale_;
  std::span<const Snapshot> run_up_;
  const Account& account_;
};

}  // namespace

void find_cause(const Account& account, std::span<const Incident> earlier, Incident& incident) {
  const Inquest inquest(account, incident);
  auto [cause, why] = inquest.verdict(earlier);
  incident.began = inquest.began();
  incident.cause = cause;
  incident.why = std::move(why);
}

}  // namespace vecgame::detail
