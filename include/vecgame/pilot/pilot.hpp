#pragma once

#include "vecgame/control/controller.hpp"
#include "vecgame/estimation/detector.hpp"
#include "vecgame/estimation/lessons.hpp"
#include "vecgame/estimation/moved_wall.hpp"
#include "vecgame/planner/planner.hpp"

namespace vecgame {

class Pilot;
namespace detail {
class LiveMap;
const LiveMap& live_map_of(const Pilot& pilot);
}  // namespace detail

struct PilotSettings {
  /// The defaults for a car of this size, on a typical chassis unless one is given.
  explicit PilotSettings(const Car& car, const std::optional<Chassis>& chassis = std::nullopt);

  PlannerSettings planner;  ///< With the chassis, the race line and the critics.
  SensorNoise noise;
  double timeout = 0.5;  ///< The car stops when its latest pose or detections are older than this.
  /// The pilot finds its own pose from the scans. A rough one saves it the search, and settles
  /// which of several places that look alike it is at.
  bool localise = false;
  /// With a lidar: it stays able to stop within the road that it has lately seen.
  bool slow_when_blind = true;
  /// A new file, to log all that it is told and all that it answers in. Two threads write it.
  std::string record;
};

/// Only under the first three does the car race. Under the rest, but for `kRecovering`, `kLocating`
/// and `kNotMoving`, it brakes to a stop, and goes on by itself once the cause has gone. Later
/// releases may add more.
enum class PilotStatus {
  kOk,
  kOverLimit,  ///< No candidate meets every limit, or the guard brakes in its place.
  kCrowded,    ///< Too many cars or obstacles are within reach, and it keeps the most threatening.
  kNoPose,     ///< None has come yet, or none on the clock of `now`.
  kStalePose,
  kStaleDetections,  ///< Lists of detections came, and have stopped coming.
  kInvalidInput,     ///< A time or a reading is NaN or absurd, or the pose has jumped.
  kOffTrack,
  kInvalidCost,  ///< A user's critic threw, or gave a cost that cannot be used.
  kHeld,         ///< The speed limit is 0.
  kFrozenPose,
  kScanMismatch,
  kScanMirrored,
  kLost,
  kBlocked,
  kStuck,
  kRecovering,
  kNotMoving,  ///< It is told to drive, and stays where it is.
  // One of the guard's assumptions broke, so that no stop is clear. It does the least harm.
  kLatePlan,
  kWeakBrakes,
  kOffPlan,
  kRivalBraked,
  kRivalSwerved,
  kSuddenObstacle,
  kLocating,  ///< Several places fit the scan, and it creeps on until they differ.
};

inline constexpr int kPilotStatuses = static_cast<int>(PilotStatus::kLocating) + 1;

/// "ok", "over_limit", "no_pose" and so on.
std::string_view name_of(PilotStatus status);

/// The cause, and what to check, in a sentence or two.
std::string_view advice_on(PilotStatus status);

enum class PilotMode { kRace, kStop, kRecover };

/// "race", "stop" or "recover".
std::string_view name_of(PilotMode mode);

/// What the pilot has found out about the car and its sensors. Later releases may add fields.
struct Health {
  PilotMode mode = PilotMode::kStop;
  double grip_scale = 1;  ///< The share of the usual grip that it plans with.
  double steering_gain = 1, steering_offset = 0;  ///< The wheels turn by gain x command + offset,
  double left_lock = 0, right_lock = 0;           ///< up to these.
  double drive_gain = 1, brake_gain = 1;          ///< What the car gives of what it is asked for.
  double wheel_scale = 1;                         ///< The wheels' reading over the true speed.
  double gyro_bias = 0;
  double pose_delay = 0;  ///< Seconds by which poses are older than their stamps.
  double scan_share = 0;  ///< Of the last scan's echoes, those that lay on a wall.
  bool uses_poses = false, uses_scans = false, uses_wheels = false;  ///< To locate the car.
  int laps = 0;               ///< Those driven from the finish line to the finish line,
  double lap_time = 0;        ///< and the last one's time.
  bool recording = false;     ///< False, too, once the log's disk has failed.
  int lost_records = 0;       ///< Left out of the log, because its disk did not keep up.
  double braking = 0;         ///< The most that the brakes give, in m/s^2.
  double steering_delay = 0;  ///< The chassis's, or more if it has been found to be.
  double lidar_turn = 0;      ///< Radians by which the lidar faces left of its setting.
  double stall = 0;  ///< Seconds without a command that it slows for, since that has happened.
  /// Where the map is wrong. It lasts until the next scan.
  std::span<const MovedWall> moved_walls;
  bool at_limit = false;  ///< The last lap has found no more grip anywhere.
};

/// Always finite and within the car's limits. Send `steering`, and whichever of the other two the
/// car takes.
struct Command {
  double speed = 0;  ///< For the car's own speed loop. Negative only with a `reverse_speed`.
  double acceleration = 0;
  double steering = 0;
  PilotStatus status = PilotStatus::kNoPose;
};

/// What lay behind the last command.
struct Belief {
  std::optional<OwnEstimate> own;
  std::span<const Opponent> others;
  std::span<const Obstacle> obstacles;
  Plan plan;
  double tracking_error = 0;  ///< How far the car is to the left of its plan.
  bool replanned = false;     ///< The plan was made for this command.
};

/// Drives a real car: it estimates, tracks, plans and controls. Times are seconds on one clock, and
/// say when a thing was measured. Readings may be late, repeated or out of order. Poses are of the
/// body's centre. Unless a call says so, only the constructor allocates or throws. Use one for each
/// car and thread.
class Pilot {
 public:
  /// Throws InputError, naming the setting that cannot be used.
  Pilot(const Track& track, const Car& car, const PilotSettings& settings);
  Pilot(const Track& track, const Car& car, const std::optional<Chassis>& chassis = std::nullopt);
  Pilot(Pilot&&) noexcept;
  Pilot& operator=(Pilot&&) noexcept;
  ~Pilot();

  void observe_pose(double time, double x, double y, double heading,
                    std::optional<double> speed = {});
  void observe_motion(double time, double speed, std::optional<double> yaw_rate = {});

  /// An empty list says that nothing was seen.
  void observe_others(double time, std::span<const Detection> detections);

  /// The same for things that are known to stand still. Each is remembered through a few lists.
  void observe_obstacles(double time, std::span<const Obstacle> seen);
  /// Has the detector look at a scan from where the car then was, and observes what it finds.
  void observe_scan(double time, const Scan& scan, Detector& detector);
  /// What the car was really sent, where a gamepad or your own controller may overrule the pilot.
  /// From then until `reset`, the pilot no longer takes its own commands to be carried out.
  void observe_command(double time, double speed, double steering);
  /// Obstacles that are there until this is next called, and outlast `reset`. It allocates.
  void set_obstacles(std::span<const Obstacle> given);

  /// Call it at any rate; 40 Hz or more drives best. It replans when a plan is due.
  Command command(double now);

  /// A cap below the car's top speed, which outlasts `reset`. At 0, or NaN, the car stops.
  void set_speed_limit(double limit);

  /// A share of the line's speeds, from 0.1 to 1. It is eased in, and outlasts `reset`.
  void set_pace(double pace);

  /// As `Planner::set_zones`. It allocates, and may throw.
  void set_zones(std::span<const Zone> zones);

  /// As the planner's. Both outlast `reset`.
  void set_clearance(double clearance);
  void set_defend(bool defend);

  /// What it has learnt of the car and of each place. It allocates.
  Lessons lessons() const;
  /// Starts afresh from another pilot's lessons, and comes back to them at each `reset`. It
  /// allocates. Throws InputError, and changes nothing, if they are of another car or track.
  void recall(const Lessons& lessons);

  /// Waits until the log is whole on the disk, and records no more. Returns what is missing from
  /// it and why, or nothing. Destroying the pilot does the same, and prints that.
  std::string stop_recording();

  /// Forgets all that it has seen, as before a new race.
  void reset();

  /// It lasts until the next call of `command`.
  const Belief& belief() const;
  Health health() const;
  const Planner& planner() const;

 private:
  friend const detail::LiveMap& detail::live_map_of(const Pilot& pilot);
  class Stack;
  std::unique_ptr<Stack> stack_;
};

}  // namespace vecgame
