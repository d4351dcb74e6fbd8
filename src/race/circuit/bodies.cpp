#include "race/circuit/bodies.hpp"

#include <algorithm>
#include <cmath>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

double body_radius(const Car& car) { return norm({car.length, car.width}) / 2; }

}  // namespace

double body_separation(const PerCar<Car>& cars, const PerCar<CarState>& poses) {
  const PerCar<Point> ahead = {unit(poses[0].heading), unit(poses[1].heading)};
  const double aligned = std::abs(dot(ahead[0], ahead[1]));
  const double crossed = std::abs(cross(ahead[0], ahead[1]));
  const Point apart = between(position(poses[0]), position(poses[1]));
  const auto gap_seen_from = [&](Role role) {
    const Car& own = cars[role];
    const Car& rival = cars[other(role)];
    return std::max(std::abs(dot(ahead[role], apart)) -
                        (own.length + rival.length * aligned + rival.width * crossed) / 2,
                    std::abs(cross(ahead[role], apart)) -
                        (own.width + rival.length * crossed + rival.width * aligned) / 2);
  };
  return std::max(gap_seen_from(kAttacker), gap_seen_from(kDefender));
}

std::array<Point, 4> body_corners(const Car& car, const CarState& state) {
  const Point ahead = unit(state.heading);
  const Point left = {-ahead.y, ahead.x};
  const Point nose = moved(position(state), ahead, car.length / 2);
  const Point tail = moved(position(state), ahead, -car.length / 2);
  return {moved(nose, left, car.width / 2), moved(nose, left, -car.width / 2),
          moved(tail, left, -car.width / 2), moved(tail, left, car.width / 2)};
}

CarState pose_between(const CarState& from, const CarState& to, double share) {
  return {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y),
          from.heading + share * wrapped_angle(to.heading - from.heading)};
}

bool bodies_overlap(const PerCar<Car>& cars, const PerCar<CarState>& poses) {
  const double reach = body_radius(cars[0]) + body_radius(cars[1]);
  const Point apart = between(position(poses[0]), position(poses[1]));
  return dot(apart, apart) < reach * reach && body_separation(cars, poses) < 0;
}

bool bodies_meet(const PerCar<Car>& cars, const PerCar<CarState>& from,
                 const PerCar<CarState>& to) {
  const Point before = between(position(from[0]), position(from[1]));
  const Point after = between(position(to[0]), position(to[1]));
  double closing = distance(before, after);
  if (!(norm(before) - closing <= body_radius(cars[0]) + body_radius(cars[1]))) return false;

  // No two points of the bodies close by more than `closing` in the step, so a gap cannot vanish
  // sooner than gap / closing. Leaping that far misses nothing deeper than `finest`.
  for (const Role role : kRoles) {
    closing +=
        body_radius(cars[role]) * std::abs(wrapped_angle(to[role].heading - from[role].heading));
  }
  const double finest = 1e-4 * std::min(cars[0].width, cars[1].width);
  for (double share = 0;;) {
    const double gap = body_separation(
        cars, {pose_between(from[0], to[0], share), pose_between(from[1], to[1], share)});
    if (gap < 0) return true;
    if (share == 1 || !(gap < closing * (1 - share))) return false;
    share = std::min(1.0, share + std::max(gap, finest) / closing);
  }
}

double gap_to_walls(const Walls& walls, const Car& car, const CarState& state, double most) {
  const Point east = unit(walls.yaw), away = between(walls.origin, position(state));
  const Point at = {dot(east, away), cross(east, away)}, facing = unit(state.heading - walls.yaw);
  const double cos = std::abs(facing.x), sin = std::abs(facing.y), half_cell = walls.cell / 2;
  const Point half = {(car.length * cos + car.width * sin) / 2 + half_cell,
                      (car.length * sin + car.width * cos) / 2 + half_cell};
  if (!(norm(at) < (walls.width + walls.height) * walls.cell)) return -car.width;
  const auto cell_at = [&](double metres) {
    return static_cast<int>(std::floor(metres / walls.cell));
  };
  double least = most;
  for (int y = cell_at(at.y - half.y - most); y <= cell_at(at.y + half.y + most); ++y) {
    for (int x = cell_at(at.x - half.x - most); x <= cell_at(at.x + half.x + most); ++x) {
      if (walls.is_free(x, y)) continue;
      const Point to = between(at, {x * walls.cell, y * walls.cell});
      const double shadow = half_cell * (cos + sin);
      least = std::min(least, std::max({std::abs(to.x) - half.x, std::abs(to.y) - half.y,
                                        std::abs(dot(facing, to)) - car.length / 2 - shadow,
                                        std::abs(cross(facing, to)) - car.width / 2 - shadow}));
    }
  }
  return least;
}

}  // namespace vecgame::detail
