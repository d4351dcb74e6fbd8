#include "race/circuit/lane_follower.hpp"

#include <algorithm>
#include <cmath>

#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// Shares of the grip.
constexpr double kMostForLaneChange = 0.7;
constexpr double kLeastForSettling = 0.1;
constexpr double kLeastForBraking = 0.3;

constexpr double kEaseToMove = 0.2;           // Of the way from the limit speed to the eased one.
constexpr double kSteepestLaneChange = 0.25;  // Metres across for each metre along.

double other_leg(double hypotenuse, double leg) {
  return std::sqrt(std::max(0.0, hypotenuse * hypotenuse - leg * leg));
}

}  // namespace

LaneFollower::LaneFollower(const Track& track, const Car& car, LaneMap::Lanes lanes,
                           double time_step)
    : track_(track),
      car_(car),
      map_(track, car, lanes),
      time_step_(time_step),
      beat_(std::sqrt(car.width / car.grip)),
      tightest_curvature_(path_curvature(car, car.max_steering)) {}

void LaneFollower::start(double s) {
  place_ = {s, 0};
  progress_per_step_ = lane_speed_ = 0;
  settling_ = kLeastForSettling * car_.grip;
  started_ = false;
}

// Slides along the smooth road's normals. The nearest place on the straight pieces would jump at
// every point, and the steering with it.
void LaneFollower::locate(const CarState& state) {
  place_.s += progress_per_step_;
  const TrackSample road = track_.at(place_.s);
  const Point ahead = unit(road.heading);
  const Point away = between(position(road), position(state));
  place_.offset = cross(ahead, away);
  const double slide = dot(ahead, away) / std::max(1 - road.curvature * place_.offset, 0.5);
  place_.s += slide;
  road_heading_ = road.heading + road.curvature * slide;
  if (!started_) lane_ = std::clamp(place_.offset, map_.rightmost(), map_.leftmost());
  started_ = true;
}

Control LaneFollower::follow(const CarState& state, const LaneWish& wish) {
  const double speed = state.speed;
  const LanePoint here = map_.at(lane_, place_.s);
  progress_per_step_ = speed * time_step_ / here.stretch;
  const LanePoint next = map_.at(lane_, place_.s + progress_per_step_);
  const double slip = slip_angle(car_, state.steering);

  const double braking = std::max(0.0, -acceleration_to(next.squared_limit, speed));
  const double extra = correction(state, here, slip) + move_lane(wish, here, speed, braking);
  const double squared_speed = std::max(speed * speed, 1e-9);
  const double sideways = squared_speed * (here.curvature + next.curvature) / 2 + extra;
  const double acceleration = pedal(wish, next, speed, sideways);
  const double room = other_leg(car_.grip, acceleration);
  return {acceleration, steering(std::clamp(sideways, -room, room) / squared_speed, slip, speed)};
}

/// The sideways acceleration towards `side` that the bend and the brakes leave over.
double LaneFollower::spare_grip(const LanePoint& lane, double speed, double braking,
                                double side) const {
  const double spare = other_leg(car_.grip, braking) - side * speed * speed * lane.curvature;
  return std::clamp(spare, 0.0, kMostForLaneChange * car_.grip);
}

/// Whether the car is slow enough for the lane in which it would come to rest on that side.
bool LaneFollower::can_enter(double side, double speed) const {
  const double beyond = lane_speed_ * lane_speed_ / (2 * settling_) + car_.width / 10;
  const LanePoint there = map_.at(lane_ + side * beyond, place_.s);
  return speed * speed <=
         (1 + 1e-9) * std::lerp(there.squared_limit, there.squared_eased, kEaseToMove);
}

/// The lane, or the nearest to it that the road allows for the next moments.
double LaneFollower::reachable_lane(double lane, double speed) const {
  for (int beats = 0; beats <= 3; ++beats) {
    const double s = place_.s + beats * beat_ * speed;
    lane = std::min(std::max(lane, map_.at(map_.rightmost(), s).offset),
                    map_.at(map_.leftmost(), s).offset);
  }
  return lane;
}

/// The deceleration that a move towards `side` can count on, now and for the next moments.
double LaneFollower::settling_grip(const LanePoint& here, double speed, double braking,
                                   double side) const {
  double spare = spare_grip(here, speed, braking, -side);
  for (const double ahead : {beat_, 2 * beat_}) {
    const LanePoint there = map_.at(lane_, place_.s + ahead * speed);
    const double then = std::min(speed, std::sqrt(there.squared_limit));
    spare = std::min(spare, spare_grip(there, then, (speed - then) / ahead, -side));
  }
  return std::max(0.8 * spare, kLeastForSettling * car_.grip);
}

/// Glides the followed lane towards the wish, no faster than it can be stopped there. Returns the
/// sideways acceleration that this takes.
double LaneFollower::move_lane(const LaneWish& wish, const LanePoint& here, double speed,
                               double braking) {
  const double to_go = wish.lane ? reachable_lane(*wish.lane, speed) - lane_ : 0;
  if (to_go == 0 && lane_speed_ == 0) return 0;

  // At a crawl it is the steering that limits a change of lane, and not the grip.
  const double steerable = speed * speed * tightest_curvature_ / 2 + 1e-9;
  const double side = std::copysign(1.0, lane_speed_ != 0 ? lane_speed_ : to_go);
  settling_ = std::min(settling_grip(here, speed, braking, side), steerable);

  const double left_to_go = std::max(std::abs(to_go) - std::abs(lane_speed_) * time_step_, 0.0);
  double wanted = std::min({std::sqrt(2 * settling_ * left_to_go),
                            std::abs(to_go) / std::max(beat_ / 4, 2 * time_step_),
                            kSteepestLaneChange * speed});
  if (!can_enter(std::copysign(1.0, to_go), speed)) wanted = 0;
  const double needed = (std::copysign(wanted, to_go) - lane_speed_) / time_step_;
  double most = std::min(spare_grip(here, speed, braking, std::copysign(1.0, needed)), steerable);
  if (needed * lane_speed_ < 0) most = std::max(most, settling_);
  const double change = std::clamp(needed, -most, most);

  lane_ += (lane_speed_ + change * time_step_ / 2) * time_step_;
  lane_speed_ += change * time_step_;
  return here.spread * change;
}

/// The sideways acceleration that brings the car back to its lane, critically damped.
double LaneFollower::correction(const CarState& state, const LanePoint& here, double slip) const {
  const double rate = std::min({1 / beat_, state.speed / car_.length, 0.3 / time_step_});
  const double course = state.heading + slip - road_heading_ - here.angle;
  const double drift = state.speed * std::sin(course) - here.spread * lane_speed_;
  const double steepest = 2 * kSteepestLaneChange * state.speed;
  const double wanted = std::clamp(rate / 2 * (here.offset - place_.offset), -steepest, steepest);
  return 2 * rate * (wanted - drift);
}

/// Eases off while there is a move across to make, or one to stop.
double LaneFollower::squared_speed_for(const LaneWish& wish, const LanePoint& next) const {
  const LanePoint goal = wish.lane ? map_.at(*wish.lane, place_.s + progress_per_step_) : next;
  const double unsettled =
      std::max(std::abs(goal.offset - next.offset), std::abs(lane_speed_) * settling_time());
  const double eased = std::lerp(std::min(next.squared_limit, goal.squared_limit),
                                 std::min(next.squared_eased, goal.squared_eased),
                                 std::min(2 * unsettled / car_.width, 1.0));
  return std::min(eased, wish.speed_share * wish.speed_share * next.squared_limit);
}

double LaneFollower::pedal(const LaneWish& wish, const LanePoint& next, double speed,
                           double sideways) const {
  const double room = other_leg(car_.grip, sideways);
  const double wished =
      std::clamp(acceleration_to(squared_speed_for(wish, next), speed), -room, room);
  // Too fast for what lies ahead: brake, even at the cost of running wide now.
  const double needed = acceleration_to(next.squared_limit, speed);
  const double firmest = std::max({room, kLeastForBraking * car_.grip,
                                   other_leg(car_.grip, next.squared_limit * next.curvature)});
  double acceleration = std::min({wished, std::max(needed, -firmest), car_.drive_limit});
  // Running wide with no grip left: only a lower speed brings the car back.
  const double shortfall = std::copysign(1.0, next.curvature) * sideways - 1.05 * car_.grip;
  if (shortfall > 0) acceleration = std::min(acceleration, -std::min(2 * shortfall, car_.grip / 2));
  return acceleration;
}

double LaneFollower::acceleration_to(double squared_speed, double speed) const {
  return (std::sqrt(squared_speed) - speed) / time_step_;
}

/// The centre's course turns with the body and with the slip angle. This solves for the slip angle
/// at which the two together give the curvature over the next step.
double LaneFollower::steering(double curvature, double slip, double speed) const {
  const double distance = speed * time_step_;
  const double wanted = (slip + curvature * distance) / (1 + distance / car_.rear_axle);
  return steering_for(car_, std::sin(std::clamp(wanted, -1.5, 1.5)) / car_.rear_axle);
}

}  // namespace vecgame::detail
