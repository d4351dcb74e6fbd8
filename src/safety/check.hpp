#pragma once

#include <tuple>

#include "control/reference_path.hpp"
#include "safety/assumptions.hpp"
#include "safety/gaps.hpp"
#include "safety/reach.hpp"

namespace vecgame::detail::safety {

inline constexpr std::size_t kMostCars = 16;

/// All that the guard is told at one moment.
struct Situation {
  double time = 0;
  OwnEstimate own;
  double grip_scale = 1;   ///< The share of the usual grip that the floor is known to have.
  double clear_ahead = 0;  ///< Metres of road in which nothing can be hidden.
  std::span<const Obstacle> obstacles;
  std::span<const Point> echoes, walls;  ///< Of things on the road, and of walls that have moved.
  std::span<const Reach> cars;
  Assumptions assumed;
  double braking_limit = 0;  ///< What the brakes have been found to give.
};

/// How a stop turns out.
struct Outcome {
  enum Hazard { kNothing, kWall, kStanding, kCar };

  double impact = 0;  ///< The speed at which it first touches something,
  Hazard hit = kNothing;
  std::size_t car = 0;  ///< and which car that is, if it is one.
  double lack = 0;      ///< The most metres by which a gap is under its margin.
  /// The speed at which it all but touches a wall or what stands. That is worse, since a car only
  /// may be where it can be.
  double sure_impact = 0;
  bool cramped = false;  ///< Some of the lack is to a wall, or to what stands.

  bool clear() const { return lack == 0; }
  bool better_than(const Outcome& other) const {
    return std::tie(sure_impact, impact, lack) <
           std::tie(other.sure_impact, other.impact, other.lack);
  }
};

/// Drives a stop in the mind: the car's own controller steers the model of the car, and the body is
/// swept against the walls, what stands, and every other car's reach.
class StopCheck {
 public:
  /// Without a chassis the car is one whose tyres do not slip.
  StopCheck(const RoomToWalls& room, const Car& car, const std::optional<Chassis>& chassis);

  /// `error` is one deviation of the own car from where it is thought to go.
  Outcome operator()(Trajectory stop, const Situation& now, double error);

 private:
  DynamicState driven(const DynamicState& from, const Situation& now, double step);

  const RoomToWalls& room_;
  Car car_;
  std::optional<Chassis> chassis_;
  std::optional<Controller> controller_;
  ReferencePath path_;
};

}  // namespace vecgame::detail::safety
