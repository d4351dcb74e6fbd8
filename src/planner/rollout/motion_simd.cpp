#include "game/simd_targets.hpp"
#include "planner/rollout/motion.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/rollout/motion_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;

/// The share of the grip with which a lane change is planned to end.
constexpr double kLaneChangeGrip = 0.35;
/// The share of the grip that steering keeps for corrections, however hard the car brakes.
constexpr double kCorrectionGrip = 0.25;
/// The share that the brakes keep, however tight the bend: only they can end an excess of speed.
constexpr double kBrakingGrip = 0.3;
/// The rate at which an error of offset decays, as a share of that for an error of heading. The
/// pair has a damping ratio near 0.8.
constexpr double kOffsetGain = 0.4;
/// The sine of the steepest angle at which a car makes for its lane.
constexpr double kSteepestApproach = 0.4;
/// At a crawl it is steeper by this share, to get round a car that stands close ahead.
constexpr double kCrawlingApproach = 0.8;
/// The most of the grip that counts as taken by the bend, so that the pedals always have a tenth.
constexpr double kMostForBend = 0.995;
/// The usual share of a step for which the wheels already stand at their new angle.
constexpr double kSettledShare = 0.8;

constexpr hn::CappedTag<double, Motions::kBlock> kCars;
using Values = hn::Vec<hn::CappedTag<double, Motions::kBlock>>;

HWY_INLINE Values all(double value) { return hn::Set(kCars, value); }

HWY_INLINE Values bounded(Values value, Values least, Values most) {
  return hn::Min(hn::Max(value, least), most);
}

HWY_INLINE Values within(Values value, Values size) { return bounded(value, hn::Neg(size), size); }

/// `used` never exceeds `grip`, except by rounding.
HWY_INLINE Values leftover(Values grip, Values used) {
  return hn::Sqrt(hn::Abs(grip * grip - used * used));
}

struct Direction {
  Values x, y;
};

/// A unit vector turned by a step's angle, which is small enough for a series.
HWY_INLINE Direction turned(Direction from, Values angle) {
  const Values squared = angle * angle;
  const Values cosine = all(1) - squared * (all(1.0 / 2) - squared * all(1.0 / 24));
  const Values sine = angle * (all(1) - squared * (all(1.0 / 6) - squared * all(1.0 / 120)));
  return {from.x * cosine - from.y * sine, from.y * cosine + from.x * sine};
}

/// The stages of a step, for the cars that fill one vector.
class Step {
 public:
  Step(const MotionRule& rule, Motions& cars, std::size_t first)
      : rule_(rule), cars_(cars), first_(first), per_rear_axle_(1 / rule.rear_axle) {}

  /// The curvature that brings the car to its line, beyond that of the bend.
  HWY_INLINE Values correction() const {
    const Values error = get(cars_.error);
    const Values per_speed = all(1) / hn::Max(get(cars_.speed), all(rule_.crawl));
    const Values closing =
        hn::Min(all(kOffsetGain * rule_.heading_gain) * hn::Abs(error),
                hn::Sqrt(all(2 * kLaneChangeGrip) * get(cars_.grip) * hn::Abs(error)));
    const Values steepest =
        all(kSteepestApproach) * (all(1) + all(kCrawlingApproach * rule_.crawl) * per_speed);
    const Values approach = hn::Neg(hn::CopySign(hn::Min(closing * per_speed, steepest), error));
    return all(rule_.heading_gain) * (approach - get(cars_.angle)) * per_speed;
  }

  /// The bend has first call on the grip, then the brakes, then corrections, and last the engine.
  /// Brakes and corrections each keep a least share.
  HWY_INLINE void share_grip(Values correction) const {
    const Values grip = get(cars_.grip);
    const Values acceleration = get(cars_.acceleration);
    const Values speed = halfway_speed(0.01 * rule_.crawl);
    const Values squared = speed * speed;
    const Values for_bend = hn::Abs(get(cars_.bend)) * squared + all(kCorrectionGrip) * grip;
    const Values braking = hn::Min(acceleration, all(0));
    const Values all_it_may = leftover(grip, hn::Max(braking, all(-kBrakingGrip) * grip));
    const Values tightest = bounded(for_bend, leftover(grip, braking), all_it_may) / squared;
    const Values curvature = within(get(cars_.bend) + correction, tightest);

    // The course turns by the body's yaw and by the change in slip.
    const Values distance = speed * all(rule_.step);
    const Values yaw_per_slip = distance * all(per_rear_axle_);
    const Values before = get(cars_.slip);
    const Values change = (curvature * distance - yaw_per_slip * before) /
                          (lead(squared) + all(rule_.on_tyres ? 1 : kSettledShare) * yaw_per_slip);
    const Values most_slip =
        hn::Min(all(rule_.most_slip) / (all(1) + all(rule_.understeer) * squared),
                tightest * all(rule_.rear_axle));
    const Values most_change = hn::Min(all(rule_.slip_step), all(rule_.jerk_step) / squared);
    const Values slip =
        bounded(within(before + change, most_slip), before - most_change, before + most_change);
    const Values used = squared * hn::Max(hn::Abs(curvature), hn::Abs(slip) * all(per_rear_axle_));
    const Values pedals = leftover(grip, hn::Min(used, all(kMostForBend) * grip));
    set(cars_.acceleration, within(acceleration, pedals));
    set(cars_.wanted_slip, slip);
  }

  /// The most that the slip can change: the wheels turn as fast as the steering rate and the spare
  /// grip let them. Tyres build their force evenly over the step.
  HWY_INLINE Values ramp() const {
    const Values slip = get(cars_.slip);
    if (rule_.on_tyres) return hn::Max(hn::Abs(get(cars_.wanted_slip) - slip), all(1e-9));
    const Values speed = halfway_speed(1e-9);
    const Values yaw_per_slip = speed * all(rule_.step) * all(per_rear_axle_);
    const Values spare = leftover(get(cars_.grip), get(cars_.acceleration)) * all(rule_.step) -
                         hn::CopySign(speed, get(cars_.wanted_slip) - slip) * yaw_per_slip * slip;
    return bounded(spare / (speed * (all(1) + yaw_per_slip * all(0.5))), all(1e-9),
                   all(rule_.slip_step));
  }

  HWY_INLINE void move(Values ramp) const {
    const Values speed = get(cars_.speed);
    const Values slip = get(cars_.slip);
    const Values end_speed =
        hn::Max(speed + get(cars_.acceleration) * all(rule_.pedal_step), all(0));
    const Values distance = (speed + end_speed) * all(0.5) * all(rule_.step);
    const Values change = within(get(cars_.wanted_slip) - slip, ramp);
    const Values settled = change * (all(1) - all(0.5) * hn::Abs(change) / ramp);

    const Values yaw = within(distance * all(per_rear_axle_) * (slip + settled), all(1));
    const Direction course{get(cars_.course_x), get(cars_.course_y)};
    const Values leading = lead(speed * speed);
    const Values turn = yaw + leading * change;
    const Direction chord = turned(course, yaw * all(0.5) + leading * settled);
    const Values chord_length = distance * (all(1) - yaw * yaw * all(1.0 / 24));
    const Direction end_course = turned(course, turn);
    set(cars_.moved_x, chord.x * chord_length);
    set(cars_.moved_y, chord.y * chord_length);
    set(cars_.course_x, end_course.x);
    set(cars_.course_y, end_course.y);
    set(cars_.turn, turn);
    set(cars_.slip, slip + change);
    set(cars_.speed, end_speed);
    set(cars_.distance, distance);
  }

 private:
  HWY_INLINE Values get(const Motions::Each& each) const { return hn::Load(kCars, &each[first_]); }
  HWY_INLINE void set(Motions::Each& each, Values values) const {
    hn::Store(values, kCars, &each[first_]);
  }

  /// The share of a change of slip by which the course turns at once: none, once tyres slip much.
  HWY_INLINE Values lead(Values squared_speed) const {
    return hn::Max(all(1) - all(rule_.drift) * squared_speed, all(0));
  }

  HWY_INLINE Values halfway_speed(double least) const {
    return hn::Max(get(cars_.speed) + get(cars_.acceleration) * all(rule_.pedal_step / 2),
                   all(least));
  }

  const MotionRule& rule_;
  Motions& cars_;
  std::size_t first_;
  double per_rear_axle_;
};

// Each stage is a chain of divisions and roots. Short loops let the processor work on several
// vectors at once.
void step_all(const MotionRule& rule, std::size_t count, Motions& cars) {
  for (std::size_t first = 0; first < count; first += hn::Lanes(kCars)) {
    const Step step(rule, cars, first);
    step.share_grip(step.correction());
  }
  for (std::size_t first = 0; first < count; first += hn::Lanes(kCars)) {
    const Step step(rule, cars, first);
    step.move(step.ramp());
  }
}

}  // namespace
}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail::planning {

HWY_EXPORT(step_all);

void steer_and_move(const MotionRule& rule, std::size_t count, Motions& motions) {
  HWY_DYNAMIC_DISPATCH(step_all)(rule, count, motions);
}

}  // namespace vecgame::detail::planning
#endif
