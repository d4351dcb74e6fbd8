#include "race/circuit/lane_map.hpp"

#include <algorithm>
#include <cmath>

#include "vecgame/world/vehicle.hpp"
#include "world/limit_speeds.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

constexpr int kMappedLanes = 9;
constexpr int kCellsPerCar = 6;
constexpr int kLaneBlendCells = 2 * kCellsPerCar;
constexpr double kLaneEdgeGap = 0.3;  // In car widths: too little for another car to use.
constexpr double kEasedGrip = 0.75;

/// The index `by` cells on: round a loop, or no further than the end of an open road.
std::size_t cell_beside(std::size_t cell, int by, std::size_t cells, bool closed) {
  const auto count = static_cast<std::ptrdiff_t>(cells);
  const std::ptrdiff_t index = static_cast<std::ptrdiff_t>(cell) + by;
  if (index >= 0 && index < count) return index;
  return closed ? (index % count + count) % count : std::clamp<std::ptrdiff_t>(index, 0, count - 1);
}

/// Folds each cell's neighbours, `kLaneBlendCells` to either side, into it.
template <class Fold>
std::vector<double> fold_neighbours(const std::vector<double>& values, bool closed, Fold fold) {
  std::vector<double> folded = values;
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (int by = 1; by <= kLaneBlendCells; ++by) {
      folded[i] = fold(fold(folded[i], values[cell_beside(i, -by, values.size(), closed)]),
                       values[cell_beside(i, by, values.size(), closed)]);
    }
  }
  return folded;
}

std::vector<double> blended(std::vector<double> values, bool closed) {
  for (int pass = 0; pass < 2; ++pass) {
    values = fold_neighbours(values, closed, [](double a, double b) { return a + b; });
    for (double& value : values) value /= 2 * kLaneBlendCells + 1;
  }
  return values;
}

/// How far to one side the car's centre may go. Each cell takes the least of all that `blended`
/// mixes into it, so a blended lane stays within the room.
std::vector<double> room_to_side(const std::vector<TrackSample>& road, const Car& car, int side,
                                 bool closed) {
  const double tightest_radius = 1.15 / path_curvature(car, car.max_steering);
  std::vector<double> room;
  room.reserve(road.size());
  for (const TrackSample& here : road) {
    const double inwards = side * here.curvature;
    const double bend = std::min(std::abs(inwards), 1 / tightest_radius);
    // In a bend the body points outwards of its path, and its ends overhang the arc.
    const double swing = bend * car.length * (car.rear_axle / 2 + car.length / 8);
    double most = (side > 0 ? here.left : here.right) - car.width * (0.5 + kLaneEdgeGap);
    if (inwards <= 0) most -= swing;
    if (inwards > 0) most = std::min(most, std::max(1 / inwards - tightest_radius, 0.0));
    room.push_back(most);
  }
  const auto least = [](double a, double b) { return std::min(a, b); };
  return fold_neighbours(fold_neighbours(room, closed, least), closed, least);
}

LanePoint mixed(const LanePoint& a, const LanePoint& b, double share) {
  const auto mix = [&](double LanePoint::*field) {
    return a.*field + share * (b.*field - a.*field);
  };
  return {mix(&LanePoint::offset),  mix(&LanePoint::angle),         mix(&LanePoint::curvature),
          mix(&LanePoint::stretch), mix(&LanePoint::squared_limit), mix(&LanePoint::squared_eased)};
}

}  // namespace

LaneMap::LaneMap(const Track& track, const Car& car, Lanes lanes)
    : length_(track.length()), closed_(track.closed()) {
  const double cells = std::clamp(std::ceil(length_ / (car.length / kCellsPerCar)), 16.0, 2e5);
  spacing_ = length_ / cells;
  std::vector<TrackSample> road(static_cast<std::size_t>(cells) + (closed_ ? 0 : 1));
  for (std::size_t i = 0; i < road.size(); ++i)
    road[i] = track.at(spacing_ * static_cast<double>(i));

  std::vector<double> offsets(road.size());
  if (lanes == Lanes::kCentreLine) {
    add_lane(offsets, road, car);
    return;
  }
  const std::vector<double> left = room_to_side(road, car, 1, closed_);
  const std::vector<double> right = room_to_side(road, car, -1, closed_);
  leftmost_ = std::max(*std::max_element(left.begin(), left.end()), 1e-3 * car.width);
  rightmost_ = -std::max(*std::max_element(right.begin(), right.end()), 1e-3 * car.width);
  for (int k = 0; k < kMappedLanes; ++k) {
    const double lane = std::lerp(rightmost_, leftmost_, k / (kMappedLanes - 1.0));
    for (std::size_t i = 0; i < road.size(); ++i) {
      const bool fits = -right[i] <= left[i];
      offsets[i] = fits ? std::clamp(lane, -right[i], left[i]) : (left[i] - right[i]) / 2;
    }
    add_lane(blended(offsets, closed_), road, car);
  }
}

void LaneMap::add_lane(const std::vector<double>& offsets, const std::vector<TrackSample>& road,
                       const Car& car) {
  const std::size_t cells = road.size();
  const auto slope = [&](std::size_t i, const auto& value) {
    return (value(cell_beside(i, 1, cells, closed_)) - value(cell_beside(i, -1, cells, closed_))) /
           (2 * spacing_);
  };
  std::vector<LanePoint> lane(cells);
  for (std::size_t i = 0; i < cells; ++i) {
    const Point tangent = {std::max(1 - road[i].curvature * offsets[i], 0.05),
                           slope(i, [&](std::size_t j) { return offsets[j]; })};
    lane[i] = {
        .offset = offsets[i], .angle = std::atan(tangent.y / tangent.x), .stretch = norm(tangent)};
  }
  std::vector<PathStep> path(cells);
  for (std::size_t i = 0; i < cells; ++i) {
    const double turning = slope(i, [&](std::size_t j) { return lane[j].angle; });
    lane[i].curvature = (road[i].curvature + turning) / lane[i].stretch;
    path[i] = {lane[i].curvature, lane[i].stretch * spacing_};
  }

  Car eased_car = car;
  eased_car.grip *= kEasedGrip;
  const std::vector<double> limit = squared_limit_speeds(path, closed_, car);
  const std::vector<double> eased = squared_limit_speeds(path, closed_, eased_car);
  for (std::size_t i = 0; i < cells; ++i) {
    lane[i].squared_limit = limit[i];
    lane[i].squared_eased = eased[i];
  }
  if (closed_) lane.push_back(lane[0]);
  lanes_.push_back(std::move(lane));
}

LanePoint LaneMap::at(double lane, double s) const {
  if (closed_) s -= length_ * std::floor(s / length_);
  const double cell = s > 0 ? std::min(s, length_) / spacing_ : 0;
  const std::size_t i = std::min(static_cast<std::size_t>(cell), lanes_[0].size() - 2);
  const auto along = [&](std::size_t k) {
    return mixed(lanes_[k][i], lanes_[k][i + 1], cell - static_cast<double>(i));
  };
  if (lanes_.size() == 1) return along(0);

  const double lane_width = (leftmost_ - rightmost_) / (kMappedLanes - 1);
  const double across =
      lane > rightmost_ ? (std::min(lane, leftmost_) - rightmost_) / lane_width : 0;
  const std::size_t k = std::min(static_cast<std::size_t>(across), lanes_.size() - 2);
  const LanePoint right = along(k);
  const LanePoint left = along(k + 1);
  LanePoint point = mixed(right, left, across - static_cast<double>(k));
  point.spread = (left.offset - right.offset) / lane_width;
  return point;
}

}  // namespace vecgame::detail
