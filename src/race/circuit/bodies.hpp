#pragma once

#include <array>

#include "race/role.hpp"
#include "vecgame/world/car.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {

/// The referee's own geometry of car bodies, kept apart from the planner's on purpose.

std::array<Point, 4> body_corners(const Car& car, const CarState& state);

/// The pose at a share of the way through a step, moving and turning evenly.
CarState pose_between(const CarState& from, const CarState& to, double share);

/// The widest gap along any side's normal. It is negative exactly when the bodies overlap, and
/// never more than the distance between them.
double body_separation(const PerCar<Car>& cars, const PerCar<CarState>& poses);

/// From the body to the nearest cell of wall, or `most` if that is further. Negative if they
/// overlap.
double gap_to_walls(const Walls& walls, const Car& car, const CarState& state, double most);

/// Bodies that only touch do not overlap.
bool bodies_overlap(const PerCar<Car>& cars, const PerCar<CarState>& poses);

/// Whether the bodies overlap at any moment of a step.
bool bodies_meet(const PerCar<Car>& cars, const PerCar<CarState>& from, const PerCar<CarState>& to);

}  // namespace vecgame::detail
