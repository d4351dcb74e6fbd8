#pragma once

#include "estimation/floor_echoes.hpp"
#include "estimation/live_map.hpp"
#include "estimation/own_history.hpp"
#include "estimation/place_finder.hpp"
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
  /// Gives the fit, for the middle of the sweep, if it located the car.
  std::optional<ScanFit> observe_scan(double stamp, const Scan& scan, Detector& detector);
  void reset(const Lessons* lessons = nullptr);

  /// Whether the readings are fit to drive on, and if not then why.
  PilotStatus verdict(double now, const Trust& trust);

  /// The tracked cars that are near enough to plan against. They last until the next call.
  std::span<const Opponent> others(double time, Point at);
  double clear_ahead(double time, Point at) { return lookout_.clear_ahead(time, at); }
  /// Those of the last scan that are on the road, and not of a car that is surely moving; then the
  /// near points of walls that have moved in.
  std::span<const Point> hazards() const { return hazards_; }
  std::span<const Point> echoes() const { return hazards().first(echo_count_); }
  std::span<const Point> walls() const { return hazards().subspan(echo_count_); }
  PlaceFinder::State place() const { return finder_.state(); }
  bool has_wheels() const { return wheels_time_ && *clock.now() - *wheels_time_ < timeout_; }
  bool has_gyro() const { return has_wheels() && gyro_; }
  double scan_share() const { return scan_share_; }

  Clock clock;
  OwnHistory own;
  ObstacleMemory obstacles;
  LiveMap map;

 private:
  Vantage vantage_at(double time, double half_sweep, const DynamicState& middle);
  bool find_place(double time, const OwnFilter& filter, const WallFit& walls);
  void take_things(double time, const Sighting& seen, const Placement& correction,
                   Detector& detector);

  Watchdog watchdog_;
  Car car_;
  double period_, timeout_, fastest_other_;
  bool localises_, trusts_walls_;
  bool familiar_ = false;  ///< Lessons say that the road has been driven.
  Tracks tracker_;
  Lookout lookout_;
  std::vector<Opponent> others_;
  PlaceFinder finder_;
  FloorEchoes floor_;
  /// Of the first lidar to give a scan, which is told from others by where it is. That one's
  /// mounting is learnt.
  std::optional<std::array<double, 3>> first_lidar_;
  Mounting mounting_;
  std::vector<Point> hazards_;
  std::size_t echo_count_ = 0;
  std::optional<double> wheels_time_;
  bool gyro_ = false;
  double scan_share_ = 0;
};

}  // namespace vecgame::detail
