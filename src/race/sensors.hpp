#pragma once

#include <deque>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "race/lidar.hpp"
#include "race/mishaps.hpp"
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
  bool lidar = false;
  int beams = 1080;
  double lidar_noise = 0.01;
  double lidar_turn = 0.025;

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
  std::vector<float> ranges;  ///< Of the lidar, if it has turned since the last,
  double duration = 0;        ///< and the seconds up to `time` that they took.
  bool has_pose = true;
};

/// One car's sensors. Wheels and gyro are read at every step; sweeps come late.
class Sensors {
 public:
  /// `reach` is how far away phantoms can be when the range is unlimited.
  /// The lidar, which may be null, sees each other car as a body of the size of `other`.
  Sensors(const SensorSetup& setup, double time_step, double reach, const Mishaps& mishaps = {},
          std::shared_ptr<const Lidar> lidar = {}, const Car& other = {})
      : setup_(setup),
        time_step_(time_step),
        reach_(reach),
        mishaps_(mishaps),
        lidar_(std::move(lidar)),
        other_(other) {}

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

  const Lidar* lidar() const { return lidar_.get(); }
  const Mishaps& mishaps() const { return mishaps_; }
  bool has_motion() const { return setup_.motion; }
  double wheel_speed() const { return wheel_speed_; }
  double yaw_rate() const { return yaw_rate_; }

 private:
  void read_motion(double time, const CarState& own, double yaw_rate);
  void sweep(double time, const CarState& own, std::span<const CarState> others,
             std::span<const Obstacle> obstacles);
  void remember(const CarState& own, double yaw_rate);
  void spoil_pose(Sweep& made, const CarState& own);
  void read_lidar(Sweep& made, std::span<const CarState> others,
                  std::span<const Obstacle> obstacles);
  bool sees(const CarState& own, Point thing, double radius);
  void deliver();
  Detection detection(const CarState& seen) const;

  SensorSetup setup_;
  double time_step_;
  double reach_;
  Mishaps mishaps_;
  std::shared_ptr<const Lidar> lidar_;
  Car other_;
  CarState sound_pose_;  ///< The last before a breakdown.
  Random random_;
  double due_ = 0, scanned_at_ = 0;
  std::deque<CarState> past_;  ///< For as long as the lidar takes to turn.
  Point felt_;
  std::deque<Sweep> on_the_way_;
  std::vector<Sweep> arrived_;
  CarState own_, opponent_;
  double heading_ = 0, wheel_speed_ = 0, yaw_rate_ = 0;
};

}  // namespace vecgame::detail
