#pragma once

#include <array>

#include "vecgame/safety/assumptions.hpp"
#include "vecgame/world/opponent.hpp"
#include "world/body_gap.hpp"

namespace vecgame::detail::safety {

/// Two things that are more car lengths apart along the road are on different levels of a bridge,
/// or either side of a wall.
inline constexpr double kSameRoad = 5;

/// A tracker gives its error in the worst direction, which is along the car's way. This share of
/// that is across it.
inline constexpr double kSidewaysError = 0.7;

/// The least way that a car can cover from now on, however it brakes.
inline double shortest_stop(double speed, double speed_error, const Assumptions& assumed) {
  const double least = std::max(speed - assumed.deviations * speed_error, 0.0);
  return least * least / (2 * assumed.other_braking);
}

/// Everywhere that another car can be. It may brake: that is a stretch of its forecast path, from
/// where the hardest braking would leave it to a little beyond where it is expected. Or it may use
/// its grip to swerve, and then keeps about the speed that is expected.
///
/// There is one rule of right of way. A car that is behind keeps clear, and one that is alongside
/// comes no nearer. So either widens only while the car is wholly ahead.
class Reach {
 public:
  static constexpr std::size_t kMostPoses = 66;

  /// Its forecast poses follow, `step` seconds apart. One that stands has only the first.
  /// `swerve` is one deviation of the speed at which it has left such forecasts sideways.
  Reach(const Opponent& car, const Car& size, const Assumptions& assumed, double swerve,
        double step);
  void add(Point at, Point facing, double s);

  /// What one sweep of the own car has found so far.
  struct Meeting {
    double time = 0;
    double drifted = 0, swerved = 0;  ///< For how much of that the car has been wholly ahead.
    bool passed = false;
  };

  /// From the own body, `s` along the track, to wherever the car can then be. Call it with rising
  /// times. It is exact only up to a car's length.
  double gap(const Body& own, double s, double time, Meeting& meeting) const;

  /// Whether even the furthest that it can have gone by then is wholly behind this body.
  bool behind(const Body& own, double s, double time) const;

  /// Where the hardest braking would bring it to rest.
  Body at_rest() const {
    return pose_at(shortest_stop(car_.speed, car_.velocity_error, assumed_)).body;
  }
  const Opponent& car() const { return car_; }

 private:
  struct Pose {
    Body body;
    double s, way;
  };

  Pose pose_at(double way) const;
  double nearest(double time) const;
  double furthest(double time) const;

  Opponent car_;
  Car size_;
  Assumptions assumed_;
  double swerve_, step_;
  std::array<Pose, kMostPoses> poses_;
  std::size_t count_ = 0;
};

}  // namespace vecgame::detail::safety
