#pragma once

#include <vector>

#include "vecgame/pilot/pilot.hpp"
#include "world/car_limits.hpp"
#include "world/room_to_walls.hpp"

namespace vecgame::detail {

/// Gets a car that cannot drive on to where it can, by shunting at walking pace. It searches over
/// short arcs, forwards and backwards (hybrid A*), and searches again each time the car has
/// stopped.
class Escape {
 public:
  struct Move {
    double speed = 0;  ///< Negative in reverse.
    double steering = 0;
  };

  struct Around {
    const Belief& belief;
    std::span<const Point> echoes;
  };

  Escape(const Track& track, const Car& car, const Car& other, double reverse_speed);

  /// Looks for a way out for a car at `s` along the track. `lock` is the steering that it has on
  /// both sides. `again` is for a car that the last way out did not free. Returns false if there is
  /// none.
  bool begin(const Around& around, double s, double lock, bool again);

  /// Nothing once the car is free, or has no way on.
  std::optional<Move> drive(const Around& around);

 private:
  struct Pose {
    Point at;
    double heading = 0;
    double s = 0;
  };
  struct Node {
    Pose pose;
    double cost = 0;
    int parent = -1;
    int way = 0, turn = 0;  ///< Of the arc that leads here: each 1, -1 or 0.
  };

  Pose after(const Pose& from, double length, double steering) const;
  double gap(const Pose& pose, const Around& around) const;
  double bearing(const Pose& pose) const;
  bool is_free(const Pose& pose, const Around& around) const;
  bool search(const Pose& start, const Around& around);
  bool visit(const Pose& pose, Point origin);

  Track track_;
  Car car_, other_;
  RoomToWalls room_;
  double forward_speed_, reverse_speed_, arc_;
  double lock_ = 0, least_gap_ = 0, s_ = 0;
  double goal_s_ = 0;  ///< The car is not free until it is this far along.
  int searches_ = 0;
  std::vector<Node> nodes_, leg_;  ///< The leg in hand runs from the back to the front.
  std::vector<std::pair<double, int>> open_;
  std::vector<bool> visited_;
};

}  // namespace vecgame::detail
