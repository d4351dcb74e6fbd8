#pragma once

#include <vector>

#include "vecgame/control/controller.hpp"

namespace vecgame::detail {

/// A trajectory as a smooth curve, by time and by nearness to a car.
class ReferencePath {
 public:
  struct Sample {
    double speed = 0;
    double acceleration = 0;
    double curvature = 0;
    double course = 0;  ///< The direction of travel, not wrapped.
  };

  ReferencePath();

  bool assign(Trajectory trajectory);
  bool empty() const { return nodes_.empty(); }

  /// Beyond the end, the last speed and curvature are held.
  Sample at(double time) const;

  Tracking locate(const DynamicState& state);

  /// So many metres from the beginning, or at the end if that comes first.
  Waypoint along(double distance) const;

  /// How far along the car was last found.
  double travelled() const { return travelled_; }

  /// Whether the car was last found beyond the end, or beyond a place to wait at.
  bool finished() const { return finished_; }

 private:
  struct Node {
    Waypoint at;
    double length = 0;  ///< Of the chord to the next node.
    double chord = 0;   ///< Its direction.
    double course = 0;
  };

  void find_courses();
  Waypoint within(std::size_t piece, double distance) const;

  std::vector<Node> nodes_;
  std::size_t piece_ = 0;
  double passed_ = 0;  ///< The length of the pieces before that one.
  double travelled_ = 0;
  bool finished_ = false;
};

}  // namespace vecgame::detail
