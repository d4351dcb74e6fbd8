#include "estimation/road_grid.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr double kMostRoadCells = 8e6, kMostTiles = 4e6;

std::int8_t clamped_byte(double value) {
  return static_cast<std::int8_t>(std::clamp(value, -127.0, 127.0));
}

}  // namespace

RoadGrid::RoadGrid(const Track& track, double cell, double apron)
    : cells_(std::size_t{kSide} * kSide) {
  Point least = position(track.points()[0]), most = least;
  double widest = 0;
  for (const TrackPoint& point : track.points()) {
    least = {std::min(least.x, point.x), std::min(least.y, point.y)};
    most = {std::max(most.x, point.x), std::max(most.y, point.y)};
    widest = std::max({widest, point.left + apron, point.right + apron});
  }
  origin_ = moved(least, {1, 1}, -widest - cell);
  const Point size = between(origin_, moved(most, {1, 1}, widest + cell));
  cell = std::max({cell, std::sqrt(2 * widest * track.length() / kMostRoadCells),
                   std::max(size.x, size.y) / std::sqrt(kMostTiles) / kSide});
  per_metre_ = 1 / cell;
  quantum_ = cell / 4;
  extent_ = moved({1, 1}, size, per_metre_);
  columns_ = static_cast<std::size_t>(extent_.x / kSide) + 1;
  tiles_.resize(columns_ * (static_cast<std::size_t>(extent_.y / kSide) + 1));
  for (double s = 0; s <= track.length();) {
    const TrackSample road = track.at(s);
    mark_across(road, apron);
    // The outside of a bend is longer than its centre line.
    s += 0.6 * cell / (1 + std::min(std::abs(road.curvature) * widest, 8.0));
  }
}

void RoadGrid::mark_across(const TrackSample& road, double apron) {
  const Point left = {-std::sin(road.heading), std::cos(road.heading)};
  const int count = static_cast<int>((road.left + road.right + 2 * apron) * per_metre_ / 0.6);
  for (int k = 0; k <= count; ++k) {
    const Point at =
        between(origin_, moved(position(road), left, 0.6 * k / per_metre_ - road.right - apron));
    const auto i = static_cast<std::int32_t>(at.x * per_metre_),
               j = static_cast<std::int32_t>(at.y * per_metre_);
    std::uint32_t& tile = tiles_[tile_of(i, j)];
    if (tile == 0) {
      tile = static_cast<std::uint32_t>(cells_.size());
      cells_.resize(cells_.size() + std::size_t{kSide} * kSide);
    }
    const double offset =
        dot(left, between(position(road), moved(origin_, {i + 0.5, j + 0.5}, 1 / per_metre_)));
    const double from_left = road.left - offset, from_right = road.right + offset;
    const std::int8_t depth = clamped_byte(std::min(from_left, from_right) / quantum_);
    const double inwards = from_left < from_right ? -127 : 127;
    Cell& marked = cells_[tile + within_tile(i, j)];
    if (depth > marked.depth)
      marked = {depth, clamped_byte(inwards * left.x), clamped_byte(inwards * left.y)};
  }
}

}  // namespace vecgame::detail
