#pragma once

#include "incident/account.hpp"
#include "world/odometer.hpp"
#include "world/room_to_walls.hpp"

namespace vecgame::detail {

/// Watches a run, and writes its account. It is told of each scan and command as the pilot is done
/// with it.
class Witness {
 public:
  /// It begins `account` afresh, which must outlast it.
  Witness(const Track& track, const Car& car, Account& account);

  void see_motion(double speed, double yaw_rate) { wheels_ = speed, gyro_ = yaw_rate; }
  /// `time` is that of the middle of the sweep.
  void see_scan(double time, Detector& detector);
  /// `told` has the time, and what the pilot answered: its command, error and `guarded`. Unless the
  /// plan is `known`, the pilot's is only what it would have chosen, and is not shown.
  void see(Snapshot told, const Pilot& pilot, PilotStatus verdict, bool known = true);
  /// A car with no pilot, of which only the time and the motion are told.
  void see(Snapshot told);

 private:
  double gap_to_map(const DynamicState& own);
  void add_view(double time, const Pilot& pilot, bool with_plans);

  Account& account_;
  RoomToWalls room_;
  TrackOdometer odometer_;
  std::vector<Point> echoes_;
  double wheels_ = NAN, gyro_ = NAN;
  double commanded_at_ = NAN, planned_at_ = 0, silence_ = 0;
  bool misplaced_ = false;  ///< The last scan showed that the car is not where it is taken to be.
};

}  // namespace vecgame::detail
