#pragma once

#include "estimation/gaussian.hpp"
#include "vecgame/estimation/estimator.hpp"
#include "vecgame/estimation/lessons.hpp"

namespace vecgame::detail {

/// Across a silence of more time scales than this the car is not followed, and the next pose is a
/// fresh start.
inline constexpr double kLongestSilence = 40;

struct OwnModel {
  Car car;
  Chassis chassis;
  SensorNoise noise;
};

/// Something that was measured or commanded. A value that it lacks is NaN.
struct Reading {
  enum Kind {
    kPedal,
    kSteering,
    kMotion,
    kPose,
    kFit
  };  ///< At equal times, they act in this order.
  double time = 0;
  Kind kind = kPose;
  std::array<double, 8> values{};  ///< In the order of `OwnHistory`'s arguments.
};

/// How the car and its sensors have been found to differ from what was told of them.
struct Flaws {
  double wheel_scale = 1;  ///< Negative for wheels that count backwards.
  double gyro_bias = 0;
  double pose_delay = 0;  ///< By which poses are older than their stamps.
  double steering_gain = 1, steering_offset = 0;
  double left_lock = 0, right_lock = 0;  ///< The most that the wheels turn.
  double drive_gain = 1, brake_gain = 1;
  double lateness = 0;         ///< Seconds that the steering takes beyond its delay.
  double braking = 0;          ///< The most that the brakes give.
  double lidar_turn = 0;       ///< To the left of where it was said to face.
  double loop_scale = 1;       ///< The speed that the car's own speed loop sees, over the true one.
  double softening_error = 0;  ///< One deviation of `Handling::softening`,
  double braking_error = 0;    ///< and of `braking`.
};

/// What each sensor last gave that was believed, and whether it is being left out.
struct Trust {
  std::optional<double> pose_time, fit_time;
  int doubted_poses = 0, doubted_fits = 0, doubted_wheels = 0;
  bool frozen = false;  ///< Poses stayed at one spot while the car went on.
};

/// An extended Kalman filter for the own car, which takes readings in the order of their times. The
/// sensors check each other through it: what a steady flaw explains is learnt, and what nothing
/// explains is left out. While something other than its commands moves the car, it is *disturbed*:
/// the filter then follows the sensors, and holds all that it learns as it was a moment before.
class OwnFilter {
 public:
  explicit OwnFilter(const OwnModel& model);

  /// Adds each figure that it has learnt, with its deviation.
  void tell(const OwnModel& model, Lessons& lessons) const;
  /// Begins from such figures, but is less sure of them.
  void recall(const OwnModel& model, const Lessons& lessons);

  void take(const OwnModel& model, const Reading& reading);
  void advance_to(const OwnModel& model, double time);

  std::optional<OwnEstimate> estimate() const;
  Handling handling() const;
  Flaws flaws() const;
  const Trust& trust() const { return trust_; }

 private:
  enum Entry : std::size_t {
    kX,
    kY,
    kHeading,
    kSpeed,
    kSlip,
    kYawRate,
    kDrag,
    // What follows outlasts a restart. The factors are held as their logarithms.
    kFront,
    kRear,
    kSoftening,
    kOffset,
    kSteeringGain,
    kLeftLock,
    kRightLock,
    kDriveGain,
    kBrakeGain,
    kWheelScale,
    kGyroBias,
    kPoseDelay,
    kBrakeShare,
    kLidarTurn,
    kLateness,
    kLoopScale,
    kScrub,
    kRearSoftening,
    kEntries
  };
  using Belief = Gaussian<kEntries>;
  using Jacobian = std::array<Belief::Vector, kFront>;
  /// The front wheels' angle, and how it depends on the entries.
  struct Wheels {
    double angle, by_gain, by_lock;
    Entry lock;
  };
  struct Learnt {
    Entry entry;
    const char* name;
    double usual, spread, least, most;
    double wander;           ///< In a time scale.
    double overnight = 0.2;  ///< The share of `spread` by which it may differ in another run.
  };

  struct Copy {
    std::array<double, kEntries - kFront> mean, variance;
  };

  static std::array<Learnt, kEntries - kFront> learnt(const OwnModel& model);
  Copy copy() const;
  bool disturbed() const { return time_ < disturbed_until_; }
  void disturb(const OwnModel& model);
  void mind_miss(const OwnModel& model, double unexplained);
  void mind_floor(double pull, double weight);
  void keep_lessons(const OwnModel& model);
  bool located() const { return trust_.pose_time || trust_.fit_time; }
  double located_at() const;
  double position_error() const;
  bool scans_fit(const OwnModel& model) const;
  bool agrees(const OwnModel& model, Point at, double heading, double noise, double least) const;
  bool freezes(const OwnModel& model, const Reading& pose);
  void start_at(const OwnModel& model, Point at, double heading, double speed);
  void take_pose(const OwnModel& model, const Reading& pose);
  void take_fit(const OwnModel& model, const Reading& fit);
  void take_gyro(const OwnModel& model, double yaw_rate);
  void take_wheels(const OwnModel& model, double speed);

  Wheels wheels(double steering) const;
  void step(const OwnModel& model, double time);
  double drive(const OwnModel& model, double time, Jacobian& change);
  void corner(const OwnModel& model, double steering, double acceleration, double time,
              Jacobian& change);
  void diffuse(const OwnModel& model, double time);

  Belief belief_;
  double time_ = 0;
  double steering_ = 0, most_steering_, told_gain_, told_offset_, told_braking_;
  Control command_;
  double allowed_lateness_ = 0;  ///< By which the last steering command was put off.
  double allowed_loop_ = NAN;    ///< The loop's scale that the last pedal command allowed for.
  double steering_rate_ = 0;
  double slipping_ = 0;        ///< Recent evidence that the floor grips less,
  double usual_slipping_ = 0;  ///< and its mean square, which is large where the model fits ill.
  double settled_pedal_ = 0;   ///< The command, as late as a car may answer it.
  bool reverse_ = false;
  bool held_ = false;  ///< The commands have brought the car to rest, and keep it there.
  double disturbed_until_ = -INFINITY, noted_at_ = -INFINITY;
  Copy older_, newer_;
  Trust trust_;
  std::optional<double> wheel_speed_;  ///< The latest, for a first pose that has no speed,
  double gyro_ = 0;                    ///< and the same of the yaw rate.
  double wheel_sign_ = 1;
  int backward_wheels_ = 0;
  Point spot_;            ///< Where poses have lately stayed,
  double travelled_ = 0;  ///< and how far the car must have gone since.
  double least_speed_ = 0;
};

}  // namespace vecgame::detail
