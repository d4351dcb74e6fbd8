#pragma once

#include <deque>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "vecgame/estimation/tracker.hpp"
#include "vecgame/world/obstacle.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

/// How a car's sensors fall short. The defaults are exact.
struct SensorSetup {
  SensorNoise noise;
  double period = 0;
  double delay = 0;
  double jitter = 0;
  double missed = 0;
  double phantoms = 0;
  double range = 0;
  bool positions_only = false;
  bool motion = true;

  bool exact() const;
};

std::vector<Field> sensor_fields(SensorSetup& setup);

/// A pose, and the detections that were made with it.
struct Sweep {
  double time = 0;
  CarState own;
  std::vector<Detection> others;
  std::optional<CarState> opponent;  ///< The detection of the first other car, if it was seen.
  std::vector<Obstacle> obstacles;
};

/// One car's sensors. Wheels and gyro are read at every step; sweeps come late.
class Sensors {
 public:
  /// `reach` is how far away phantoms can be when the range is unlimited.
  Sensors(const SensorSetup& setup, double time_step, double reach)
      : setup_(setup), time_step_(time_step), reach_(reach) {}

  /// The first sweep is not late: the cars have been watched before the start.
  void start(Random random, const CarState& own, double yaw_rate, std::span<const CarState> others,
             std::span<const Obstacle> obstacles = {});
  void watch(int step, const CarState& own, std::span<const CarState> others,
             std::span<const Obstacle> obstacles = {});

  /// Those that have arrived since `forget_arrived`.
  std::span<const Sweep> arrived() const { return arrived_; }
  void forget_arrived() { arrived_.clear(); }

  /// The latest that has arrived of each, for a driver that keeps no history.
  const CarState& own() const { return own_; }
  const CarState& opponent() const { return opponent_; }

  bool has_motion() const { return setup_.motion; }
  double wheel_speed() const { return wheel_speed_; }
  double yaw_rate() const { return yaw_rate_; }

 private:
  void read_motion(const CarState& own, double yaw_rate);
  void sweep(double time, const CarState& own, std::span<const CarState> others,
             std::span<const Obstacle> obstacles);
  bool sees(const CarState& own, Point thing, double radius);
  void deliver();
  Detection detection(const CarState& seen) const;

  SensorSetup setup_;
  double time_step_;
  double reach_;
  Random random_;
  double due_ = 0;
  std::deque<Sweep> on_the_way_;
  std::vector<Sweep> arrived_;
  CarState own_, opponent_;
  double heading_ = 0, wheel_speed_ = 0, yaw_rate_ = 0;
};

}  // namespace vecgame::detail
