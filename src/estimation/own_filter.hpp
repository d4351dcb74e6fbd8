#pragma once

#include "estimation/gaussian.hpp"
#include "vecgame/estimation/estimator.hpp"

namespace vecgame::detail {

struct OwnModel {
  Car car;
  Chassis chassis;
  SensorNoise noise;
};

/// Something that was measured or commanded. A value that it lacks is NaN.
struct Reading {
  enum Kind { kPedal, kSteering, kMotion, kPose };  ///< At equal times, they act in this order.
  double time = 0;
  Kind kind = kPose;
  std::array<double, 4> values{};  ///< In the order of the `Estimator`'s arguments.
};

/// An extended Kalman filter for the own car, which takes readings in the order of their times.
class OwnFilter {
 public:
  void take(const OwnModel& model, const Reading& reading);
  void advance_to(const OwnModel& model, double time);
  std::optional<OwnEstimate> estimate() const;

 private:
  enum Entry : std::size_t {
    kX,
    kY,
    kHeading,
    kSpeed,
    kSlip,
    kYawRate,
    kDrag,
    kFront,  ///< The logarithm of `Handling::front_stiffness`.
    kRear,
    kSoftening,
    kOffset,
    kEntries
  };
  using Belief = Gaussian<kEntries>;
  using Jacobian = std::array<Belief::Vector, kFront>;

  void start_at(const OwnModel& model, const Reading& pose);
  void take_pose(const OwnModel& model, const Reading& pose);
  void take_motion(const OwnModel& model, double speed, double yaw_rate);
  void step(const OwnModel& model, double time);
  void corner(const OwnModel& model, double steering, double acceleration, double time,
              Jacobian& change);
  void diffuse(const OwnModel& model, double time);

  Belief belief_;
  double time_ = 0;
  double steering_ = 0;
  Control command_;
  std::optional<double> pose_time_;
  std::optional<double> wheel_speed_;  ///< The latest, for a first pose that has no speed.
  int doubted_poses_ = 0;
};

}  // namespace vecgame::detail
