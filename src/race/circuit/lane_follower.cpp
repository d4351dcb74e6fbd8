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

constexpr double kSteepestLaneChange = 0.25;  // Metres across for each metre along.

double other_leg(double hypotenuse, double leg) {
  return std::sqrt(std::max(0.0, hypotenuse * hypotenuse - leg * leg));
}

}  // namespace

LaneFollower::LaneFollower(const Track& track, const Car& car, LaneMap::Lanes lanes,
                           double time_step)
    : track_(track), car_(car), map_(track, car, lanes), time_step_(time_step) {}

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

/// Glides the followed lane towards the wish, no faster than it can be stopped there. Returns the
/// sideways acceleration that this takes.
double LaneFollower::move_lane(const LaneWish& wish, const LanePoint& here, double speed,
                               double braking) {
  const double to_go =
      wish.lane ? std::clamp(*wish.lane, map_.rightmost(), map_.leftmost()) - lane_ : 0;
  if (to_go == 0 && lane_speed_ == 0) return 0;

  const double side = std::copysign(1.0, lane_speed_ != 0 ? lane_speed_ : to_go);
  // At a crawl it is the steering that limits a change of lane, and not the grip.
  const double steerable = speed * speed * path_curvature(car_, car_.max_steering) / 2 + 1e-9;
  const double beat = std::sqrt(car_.width / car_.grip);
  settling_ = spare_grip(here, speed, braking, -side);
  for (const double ahead : {beat, 2 * beat}) {
    const LanePoint there = map_.at(lane_, place_.s + ahead * speed);
    const double then = std::min(speed, std::sqrt(there.squared_limit));
    const double slowing = std::min((speed - then) / ahead, car_.grip);
    settling_ = std::min(settling_, spare_grip(there, then, slowing, -side));
  }
  settling_ = std::min(std::max(0.8 * settling_, kLeastForSettling * car_.grip), steerable);

  const double left_to_go = std::max(std::abs(to_go) - std::abs(lane_speed_) * time_step_, 0.0);
  const double wanted =
      std::min({std::sqrt(2 * settling_ * left_to_go),
                std::abs(to_go) / std::max(beat / 4, 2 * time_step_), kSteepestLaneChange * speed});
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
  const double rate =
      std::min({std::sqrt(car_.grip / car_.width), state.speed / car_.length, 0.3 / time_step_});
  const double course = state.heading + slip - road_heading_ - here.angle;
  const double drift = state.speed * std::sin(course) - here.spread * lane_speed_;
  const double steepest = 2 * kSteepestLaneChange * state.speed;
  const double wanted = std::clamp(rate / 2 * (here.offset - place_.offset), -steepest, steepest);
  return 2 * rate * (wanted - drift);
}

double LaneFollower::pedal(const LaneWish& wish, const LanePoint& next, double speed,
                           double sideways) const {
  double squared = next.squared_limit;
  if (wish.lane && *wish.lane != lane_) {
    const LanePoint goal = map_.at(*wish.lane, place_.s + progress_per_step_);
    const double urgency = std::min(std::abs(goal.offset - next.offset) / car_.width, 1.0);
    squared =
        std::min(std::lerp(next.squared_limit, next.squared_eased, urgency), goal.squared_limit);
  }
  squared = std::min(squared, wish.speed_share * wish.speed_share * next.squared_limit);

  const double room = other_leg(car_.grip, sideways);
  const double wished = std::clamp(acceleration_to(squared, speed), -room, room);
  // Too fast for what lies ahead: brake, even at the cost of running wide now.
  const double needed = acceleration_to(next.squared_limit, speed);
  const double firmest = std::max(room, kLeastForBraking * car_.grip);
  return std::min({wished, std::max(needed, -firmest), car_.drive_limit});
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
