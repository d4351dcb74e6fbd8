#pragma once

#include <cmath>

#include "support/roads.hpp"
#include "vecgame/planner/planner.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame::test {

inline CarState moving_on(const Track& track, double s, double speed, double offset = 0) {
  CarState state = pose_on(track, s, offset);
  state.speed = speed;
  return state;
}

/// A control loop: the planner's car, and an opponent that runs on rails along the centre line.
struct Chase {
  Track track;
  CarState own;
  double opponent_s = 0;
  double opponent_speed = 0;
  Car car = {};
  double period = 0.1;

  Chase(const Track& road, double speed, double gap, double its_speed)
      : track(road),
        own(moving_on(road, 10, speed)),
        opponent_s(10 + gap),
        opponent_speed(its_speed) {}

  CarState opponent() const { return moving_on(track, opponent_s, opponent_speed); }
  double lead() const { return track.project({own.x, own.y}, opponent_s).s - opponent_s; }

  void hold(Control control) {
    for (int step = 0; step < 5; ++step) own = advance(car, own, control, period / 5);
    opponent_s += opponent_speed * period;
  }

  const Plan& step(Planner& planner) {
    const Plan& plan = planner.plan(own, opponent());
    hold(plan.control);
    return plan;
  }
};

inline bool within_limits(const Control& control, const Car& car) {
  return control.acceleration >= -car.grip && control.acceleration <= car.drive_limit &&
         std::abs(control.steering) <= car.max_steering;
}

}  // namespace vecgame::test
