#pragma once

#include <cmath>
#include <optional>

#include "race/circuit/lane_map.hpp"
#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// What a scripted driver wants of its car.
struct LaneWish {
  std::optional<double> lane;  ///< With none, stop moving across.
  double speed_share = 1;      ///< Of the lane's limit speed.
};

/// Drives a car along the lanes of a map, at the limit of its grip. Staying on the road comes
/// first, then changing lane, then the speed wished for.
///
/// A lane keeps a constant offset, except that it bends inwards where the road narrows or turns
/// more tightly than the car can steer. The outermost leave 0.3 car widths to the edge. A change of
/// lane uses up to 70 % of the grip, and the driver slows by up to 13 % to find that.
class LaneFollower {
 public:
  LaneFollower(const Track& track, const Car& car, LaneMap::Lanes lanes, double time_step);

  void start(double s);

  /// Call once a step, before `follow`.
  void locate(const CarState& state);
  Control follow(const CarState& state, const LaneWish& wish);

  const LaneMap& map() const { return map_; }
  double s() const { return place_.s; }

  /// How long it would take to stop moving across.
  double settling_time() const { return std::abs(lane_speed_) / settling_; }

 private:
  double spare_grip(const LanePoint& lane, double speed, double braking, double side) const;
  bool can_enter(double side, double speed) const;
  double reachable_lane(double lane, double speed) const;
  double settling_grip(const LanePoint& here, double speed, double braking, double side) const;
  double move_lane(const LaneWish& wish, const LanePoint& here, double speed, double braking);
  double correction(const CarState& state, const LanePoint& here, double slip) const;
  double squared_speed_for(const LaneWish& wish, const LanePoint& next) const;
  double pedal(const LaneWish& wish, const LanePoint& next, double speed, double sideways) const;
  double acceleration_to(double squared_speed, double speed) const;
  double steering(double curvature, double slip, double speed) const;

  Track track_;
  Car car_;
  LaneMap map_;
  double time_step_;
  double beat_;  ///< The time scale of sideways motion, so that one set of gains suits any car.
  double tightest_curvature_;

  TrackPlace place_;
  double road_heading_ = 0;
  double progress_per_step_ = 0;
  bool started_ = false;
  double lane_ = 0;  ///< The lane being followed, which glides towards the one wished for.
  double lane_speed_ = 0;
  double settling_ = 1;  ///< The deceleration that the glide can count on.
};

}  // namespace vecgame::detail
