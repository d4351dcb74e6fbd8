#pragma once

#include "estimation/own_history.hpp"
#include "estimation/tracks.hpp"
#include "pilot/clock.hpp"
#include "pilot/lookout.hpp"
#include "pilot/obstacle_memory.hpp"
#include "pilot/watchdog.hpp"

namespace vecgame::detail {

/// All that a pilot has been told, and what it makes of it. Stamps are on the caller's clock.
class Senses {
 public:
  Senses(const Track& track, const Car& car, const PilotSettings& settings, const Planner& planner);

  void observe_pose(double stamp, double x, double y, double heading, std::optional<double> speed);
  void observe_motion(double stamp, double speed, std::optional<double> yaw_rate);
  void observe_others(double stamp, std::span<const Detection> detections);
  void observe_obstacles(double stamp, std::span<const Obstacle> seen);
  /// Returns whether the scan fitted the walls of a map, and so located the car.
  bool observe_scan(double stamp, const Scan& scan, Detector& detector);
  void reset();

  /// The tracked cars that are near enough to plan against. They last until the next call.
  std::span<const Opponent> others(double time, Point at);
  double clear_ahead(double time, Point at) { return lookout_.clear_ahead(time, at); }
  /// Those of the last scan that are on the road, and not of a car that is surely moving.
  std::span<const Point> echoes() const { return echoes_; }
  bool has_wheels() const { return wheels_time_ && *clock.now() - *wheels_time_ < timeout_; }
  double scan_share() const { return scan_share_; }

  Clock clock;
  OwnHistory own;
  ObstacleMemory obstacles;
  Watchdog watchdog;

 private:
  Car car_;
  double period_, timeout_, fastest_other_;
  bool localises_, trusts_walls_;
  Tracks tracker_;
  Lookout lookout_;
  std::vector<Opponent> others_;
  std::vector<Point> echoes_;
  std::optional<double> wheels_time_;
  double scan_share_ = 0;
};

}  // namespace vecgame::detail
