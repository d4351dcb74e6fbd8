// Steers cars towards their lines, within their grip, and moves them. Highway includes this once
// for each instruction set.
#if defined(VECGAME_PLANNER_MOTION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_PLANNER_MOTION_INL
#undef VECGAME_PLANNER_MOTION_INL
#else
#define VECGAME_PLANNER_MOTION_INL
#endif

#include "planner/map/chart-inl.hpp"
#include "planner/setup.hpp"
#include "vecgame/world/vehicle.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {

/// The share of the grip with which a lane change is planned to end.
inline constexpr double kLaneChangeGrip = 0.35;
/// The share of the grip that steering keeps for corrections, however hard the car brakes.
inline constexpr double kCorrectionGrip = 0.25;
/// The share that the brakes keep, however tight the bend: only they can end an excess of speed.
inline constexpr double kBrakingGrip = 0.3;
/// The rate at which an error of offset decays, as a share of that for an error of heading. The
/// pair has a damping ratio near 0.8.
inline constexpr double kOffsetGain = 0.4;
/// The sine of the steepest angle at which a car makes for its lane.
inline constexpr double kSteepestApproach = 0.4;
/// At a crawl it is steeper by this share, to get round a car that stands close ahead.
inline constexpr double kCrawlingApproach = 0.8;
/// The most of the grip that counts as taken by the bend, so that the pedals always have a tenth.
inline constexpr double kMostForBend = 0.995;
/// The usual share of a step for which the wheels already stand at their new angle.
inline constexpr double kSettledShare = 0.8;

/// An error of heading must not be overshot within a step.
inline constexpr double kHeadingGainPerStep = 0.6;
/// At a crawl the gains act over this many car lengths, and not over a time.
inline constexpr double kCrawlLengths = 0.4;

/// `used` never exceeds `grip`, except by rounding.
HWY_INLINE Values leftover(Values grip, Values used) {
  return hn::Sqrt(hn::Abs(grip * grip - used * used));
}

/// The cars that fill one vector, with what each stage of a step hands to the next.
struct Motions {
  Direction at, course;
  Values turn, slip, speed, grip;
  Values error;         ///< How far the car is to the left of where it should be.
  Values angle;         ///< The sine of the angle from its line to its course.
  Values bend;          ///< The curvature that would keep it parallel to the line.
  Values correction;    ///< The curvature that brings it to its line, beyond that.
  Values acceleration;  ///< Wanted, and then what the grip allows. Scaled so that the envelope's
                        ///< ellipse is a circle.
  Values wanted_slip, ramp;
};

/// A car and the gains that steer it, for steps of one length.
class MotionRule {
 public:
  MotionRule(const Envelope& envelope, double step) : on_tyres_(envelope.on_tyres) {
    const Car& car = envelope.car;
    const double most_slip = std::sin(slip_angle(car, car.max_steering));
    const double gain = std::min(kHeadingGainPerStep / step, envelope.heading_gain);
    step_ = all(step);
    rear_axle_ = all(car.rear_axle);
    per_rear_axle_ = all(1 / car.rear_axle);
    most_slip_ = all(most_slip);
    slip_step_ = all(most_slip / car.max_steering * car.steering_rate * step);
    heading_gain_ = all(gain);
    crawl_ = all(kCrawlLengths * car.length * gain);
    jerk_step_ = all(std::min(envelope.jerk * step * car.rear_axle, 1e20));
    pedal_step_ = all(envelope.pedal_share * step);
    understeer_ = all(envelope.understeer);
    drift_ = all(envelope.drift / car.rear_axle);
  }

  /// Below this speed the gains act over a fixed distance, not a fixed time.
  HWY_INLINE Values crawl() const { return crawl_; }
  HWY_INLINE Values curvature(const Motions& cars) const { return cars.slip * per_rear_axle_; }

  /// As `Envelope::body_slip`.
  HWY_INLINE Values body_slip(const Motions& cars) const {
    const Values sine = cars.slip * (all(1) - drift_ * cars.speed * cars.speed);
    return sine * (all(1) + sine * sine * all(1.0 / 6));
  }

  HWY_INLINE void correct(Motions& cars) const {
    const Values per_speed = all(1) / hn::Max(cars.speed, crawl_), error = hn::Abs(cars.error);
    const Values closing = hn::Min(all(kOffsetGain) * heading_gain_ * error,
                                   hn::Sqrt(all(2 * kLaneChangeGrip) * cars.grip * error));
    const Values steepest =
        all(kSteepestApproach) * (all(1) + all(kCrawlingApproach) * crawl_ * per_speed);
    const Values approach =
        hn::Neg(hn::CopySign(hn::Min(closing * per_speed, steepest), cars.error));
    cars.correction = heading_gain_ * (approach - cars.angle) * per_speed;
  }

  /// The bend has first call on the grip, then the brakes, then corrections, and last the engine.
  /// Brakes and corrections each keep a least share.
  HWY_INLINE void share_grip(Motions& cars) const {
    const Values grip = cars.grip, before = cars.slip;
    const Values speed = halfway_speed(cars), squared = speed * speed,
                 per_squared = all(1) / squared;
    const Values for_bend = hn::Abs(cars.bend) * squared + all(kCorrectionGrip) * grip;
    const Values braking = hn::Min(cars.acceleration, all(0));
    const Values beside_brakes = leftover(grip, braking);
    const Values all_it_may =
        hn::Max(beside_brakes, all(std::sqrt(1 - kBrakingGrip * kBrakingGrip)) * grip);
    const Values tightest = bounded(for_bend, beside_brakes, all_it_may) * per_squared;
    const Values curvature = within(cars.bend + cars.correction, tightest);

    // The course turns by the body's yaw and by the change in slip.
    const Values distance = speed * step_, yaw_per_slip = distance * per_rear_axle_;
    const Values change =
        (curvature * distance - yaw_per_slip * before) /
        (lead(squared) + (on_tyres_ ? yaw_per_slip : all(kSettledShare) * yaw_per_slip));
    const Values most_slip =
        hn::Min(most_slip_ / (all(1) + understeer_ * squared), tightest * rear_axle_);
    const Values most_change = hn::Min(slip_step_, jerk_step_ * per_squared);
    cars.wanted_slip =
        bounded(within(before + change, most_slip), before - most_change, before + most_change);
    const Values used =
        squared * hn::Max(hn::Abs(curvature), hn::Abs(cars.wanted_slip) * per_rear_axle_);
    cars.acceleration =
        within(cars.acceleration, leftover(grip, hn::Min(used, all(kMostForBend) * grip)));
  }

  /// The most that the slip can change: the wheels turn as fast as the steering rate and the spare
  /// grip let them. Tyres build their force evenly over the step.
  HWY_INLINE void find_ramp(Motions& cars) const {
    const Values wanted = cars.wanted_slip - cars.slip;
    if (on_tyres_) {
      cars.ramp = hn::Max(hn::Abs(wanted), all(1e-9));
      return;
    }
    const Values speed = halfway_speed(cars), yaw_per_slip = speed * step_ * per_rear_axle_;
    const Values spare = leftover(cars.grip, cars.acceleration) * step_ -
                         hn::CopySign(speed, wanted) * yaw_per_slip * cars.slip;
    cars.ramp =
        bounded(spare / (speed * (all(1) + yaw_per_slip * all(0.5))), all(1e-9), slip_step_);
  }

  /// Returns how far each went.
  HWY_INLINE Values move(Motions& cars) const {
    const Values end_speed = hn::Max(cars.speed + cars.acceleration * pedal_step_, all(0));
    const Values distance = (cars.speed + end_speed) * all(0.5) * step_;
    const Values change = within(cars.wanted_slip - cars.slip, cars.ramp);
    const Values settled = change * (all(1) - all(0.5) * hn::Abs(change) / cars.ramp);
    const Values yaw = within(distance * per_rear_axle_ * (cars.slip + settled), all(1));
    const Values leading = lead(cars.speed * cars.speed), turn = yaw + leading * change;
    const Direction chord = turned(cars.course, yaw * all(0.5) + leading * settled);
    const Values chord_length = distance * (all(1) - yaw * yaw * all(1.0 / 24));
    cars.at = {cars.at.x + chord.x * chord_length, cars.at.y + chord.y * chord_length};
    cars.course = turned(cars.course, turn);
    cars.turn += turn;
    cars.slip += change;
    cars.speed = end_speed;
    return distance;
  }

 private:
  /// The share of a change of slip by which the course turns at once: none, once tyres slip much.
  HWY_INLINE Values lead(Values squared_speed) const {
    return hn::Max(all(1) - drift_ * squared_speed, all(0));
  }

  HWY_INLINE Values halfway_speed(const Motions& cars) const {
    return hn::Max(cars.speed + cars.acceleration * pedal_step_ * all(0.5), all(0.01) * crawl_);
  }

  bool on_tyres_;
  Values step_, rear_axle_, per_rear_axle_, most_slip_, heading_gain_, crawl_, understeer_;
  Values slip_step_;   ///< The most that the steering rate changes the slip in a step.
  Values jerk_step_;   ///< The most that the tyres do, times speed squared.
  Values pedal_step_;  ///< The change of speed for a unit of acceleration.
  Values drift_;       ///< The share of the slip that the tyres undo, over speed squared.
};

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
