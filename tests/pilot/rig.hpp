#pragma once

#include <algorithm>
#include <array>

#include "base/random.hpp"
#include "support/roads.hpp"
#include "vecgame/pilot/pilot.hpp"

namespace vecgame::test {

inline Track winding_loop() {
  return Track(loop_points(600, 2.2, [](double angle) {
    const double radius = 9 * (1 + 0.3 * std::cos(3 * angle));
    return Point{radius * std::cos(angle), radius * std::sin(angle)};
  }));
}

/// A 1:10 car on tyres, whose pose comes 80 ms late with noise, and which takes speed and steering.
struct Rig {
  static constexpr double kStep = 0.01;

  explicit Rig(Track road = winding_loop(), double start_s = 0)
      : track(std::move(road)), s(start_s) {
    const CarState start = pose_on(track, s);
    past.fill({start.x, start.y, start.heading});
  }

  const DynamicState& car() const { return past[0]; }
  double now() const { return epoch + steps * kStep; }

  void send_pose(Pilot& pilot, int age) {
    const DynamicState& then = frozen ? *frozen : past[age];
    // Braces fix the order of the draws, which for arguments differs between processors.
    const CarState seen{then.x + random.normal(0.02), then.y + random.normal(0.02),
                        then.heading + random.normal(0.01)};
    if (frozen) return pilot.observe_pose(now() - age * kStep, then.x, then.y, then.heading);
    pilot.observe_pose(now() - age * kStep, seen.x, seen.y, seen.heading);
  }

  void step(Pilot& pilot) {
    if (poses && steps % 5 == 0) {
      send_pose(pilot, 8);
      pilot.observe_others(now() - 8 * kStep, others);
    }
    if (motion) {
      const double speed = wheel_scale * car().speed + random.normal(0.05);
      pilot.observe_motion(now(), speed, car().yaw_rate + gyro_bias + random.normal(0.02));
    }
    if (steps % steps_per_command == 0) command = pilot.command(now());
    std::shift_right(steering.begin(), steering.end(), 1);
    steering[0] = command.steering + trim;
    std::shift_right(past.begin(), past.end(), 1);
    past[0] = advance_on_tyres(
        body, chassis, past[1],
        {acceleration_towards(chassis, past[1].speed, command.speed), steering.back()}, kStep);
    const TrackPlace place = track.project({car().x, car().y}, s);
    s = place.s;
    widest = std::max(widest, std::abs(place.offset));
    ++steps;
  }

  void run(Pilot& pilot, double seconds) {
    for (int k = 0; k < seconds / kStep; ++k) step(pilot);
  }

  bool stayed_on_road() const { return widest < (track.min_width() - kModelCar.width) / 2; }

  Track track;
  double s;
  Car body = kModelCar;
  Chassis chassis;
  double wheel_scale = 1, gyro_bias = 0, trim = 0;
  std::optional<DynamicState> frozen;  ///< The pose that comes again and again.
  std::array<DynamicState, 20> past;
  std::array<double, 3> steering{};
  std::vector<Detection> others;
  bool poses = true, motion = true;
  int steps = 0, steps_per_command = 1;
  double epoch = 0, widest = 0;
  Command command;
  detail::Random random{1};
};

}  // namespace vecgame::test
