#include "world/distance_field.hpp"

#include <algorithm>
#include <numeric>

namespace vecgame::detail {
namespace {

constexpr double kMostRoadCells = 8e6, kMostTiles = 4e6;
/// Further than this many cells from any wall, a map's distances grow no more.
constexpr int kFarthestCells = 250;
constexpr std::size_t kBundle = 9;

/// For each cell, how far it is up or down to one of the other kind.
std::vector<std::uint8_t> upright_distances(const Walls& walls) {
  const auto width = static_cast<std::size_t>(walls.width);
  std::vector<std::uint8_t> distances(walls.free.size(), kFarthestCells);
  const auto relax = [&](std::size_t cell, std::size_t from) {
    const int via = walls.free[cell] == walls.free[from] ? distances[from] + 1 : 1;
    distances[cell] = static_cast<std::uint8_t>(std::min<int>(distances[cell], via));
  };
  for (std::size_t cell = width; cell < distances.size(); ++cell) relax(cell, cell - width);
  for (std::size_t cell = distances.size() - width; cell-- > 0;) relax(cell, cell + width);
  return distances;
}

}  // namespace

DistanceField::DistanceField(const Track& track, double cell, double apron)
    : apron_(apron), values_(std::size_t{kSide} * kSide, static_cast<float>(-apron)) {
  track.walls() ? measure_map(*track.walls()) : measure_road(track, cell);
}

double DistanceField::range(Point from, Point way, double most) const {
  for (double far = 0; far < most;) {
    const double room = at(moved(from, way, far)).distance;
    if (room < cell_ / 8) return std::min(far + room, most);
    far += std::max(room, cell_ / 2);
  }
  return most;
}

void DistanceField::ranges(std::span<const Point> from, std::span<const Point> ways, double most,
                           std::span<float> found) const {
  // All go a step at a time, so that no ray's step waits for the one before it.
  std::vector<std::uint32_t> flying(ways.size());
  std::iota(flying.begin(), flying.end(), 0);
  // Neighbours share the way for as long as the cone that holds them is clear.
  for (std::size_t first = 0; first < ways.size(); first += kBundle) {
    const std::size_t count = std::min(kBundle, ways.size() - first);
    const Point eye = from[first + count / 2], middle = ways[first + count / 2];
    const double spread = 1.05 * distance(ways[first], middle),
                 shift = 1.05 * distance(from[first], eye);
    double far = 0;
    for (double room = cell_; room > cell_ / 4 && far < most; far += std::max(room, 0.0))
      room = at(moved(eye, middle, far)).distance - spread * far - shift;
    std::ranges::fill(found.subspan(first, count), static_cast<float>(far));
  }
  while (!flying.empty()) {
    std::size_t kept = 0;
    for (const std::uint32_t k : flying) {
      const double room = at(moved(from[k], ways[k], found[k])).distance;
      const bool hits = room < cell_ / 8;
      found[k] += static_cast<float>(hits ? room : std::max(room, cell_ / 2));
      flying[kept] = k;
      kept += !hits && found[k] < most;
    }
    flying.resize(kept);
  }
}

void DistanceField::cover(Point origin, double yaw, double cell, Point extent) {
  origin_ = origin;
  cell_ = cell;
  east_ = moved({}, unit(yaw), 1 / cell);
  extent_ = extent;
  columns_ = static_cast<std::size_t>((extent.x + 1) / kSide) + 1;
  tiles_.resize(columns_ * (static_cast<std::size_t>((extent.y + 1) / kSide) + 1));
}

void DistanceField::raise(std::int32_t i, std::int32_t j, double distance) {
  if (distance <= -apron_) return;
  std::uint32_t& tile = tiles_[tile_of(i, j)];
  if (tile == 0) {
    tile = static_cast<std::uint32_t>(values_.size());
    values_.resize(values_.size() + std::size_t{kSide} * kSide, values_.front());
  }
  float& held = values_[tile + within_tile(i, j)];
  held = std::max(held, static_cast<float>(distance));
}

void DistanceField::measure_map(const Walls& walls) {
  cover(walls.origin, walls.yaw, walls.cell, {walls.width - 1.0, walls.height - 1.0});
  apron_ = std::max(apron_, 2 * walls.cell);
  const std::vector<std::uint8_t> upright = upright_distances(walls);
  const int deepest = static_cast<int>(std::min(apron_ / walls.cell + 2, 1.0 * kFarthestCells));
  for (int y = 0; y < walls.height; ++y) {
    const std::size_t row = static_cast<std::size_t>(y) * walls.width;
    for (int x = 0; x < walls.width; ++x) {
      const std::uint8_t free = walls.free[row + x];
      const int own = free ? upright[row + x] : std::min<int>(upright[row + x], deepest);
      int least = own * own;
      for (int by = 1; by * by < least; ++by) {
        for (const int at : {std::max(x - by, 0), std::min(x + by, walls.width - 1)}) {
          const int up = walls.free[row + at] == free ? upright[row + at] : 0;
          least = std::min(least, by * by + up * up);
        }
      }
      if (free || least < deepest * deepest)
        raise(x, y, (free ? 1 : -1) * (std::sqrt(least) - 0.5) * walls.cell);
    }
  }
}

void DistanceField::measure_road(const Track& track, double cell) {
  Point least = position(track.points()[0]), most = least;
  double widest = 0;
  for (const TrackPoint& point : track.points()) {
    least = {std::min(least.x, point.x), std::min(least.y, point.y)};
    most = {std::max(most.x, point.x), std::max(most.y, point.y)};
    widest = std::max({widest, point.left + apron_, point.right + apron_});
  }
  const Point size = moved(between(least, most), {2, 2}, widest);
  cell = std::max({cell, std::sqrt(2 * widest * track.length() / kMostRoadCells),
                   std::max(size.x, size.y) / std::sqrt(kMostTiles) / kSide});
  cover(moved(least, {1, 1}, -widest - cell), 0, cell, moved({2, 2}, size, 1 / cell));
  const double pitch = 0.6 * cell;  // Fine enough to meet every cell, at any angle.
  for (double s = 0; s <= track.length();) {
    const TrackSample road = track.at(s);
    const Point left = {-std::sin(road.heading), std::cos(road.heading)};
    const int count = static_cast<int>((road.left + road.right + 2 * apron_) / pitch);
    for (int k = 0; k <= count; ++k) {
      const Point place = in_cells(moved(position(road), left, k * pitch - road.right - apron_));
      const Point node = {std::round(place.x), std::round(place.y)};
      const double offset = dot(left, between(position(road), moved(origin_, node, cell)));
      raise(static_cast<std::int32_t>(node.x), static_cast<std::int32_t>(node.y),
            std::min(road.left - offset, road.right + offset));
    }
    // The outside of a bend is longer than its centre line.
    s += pitch / (1 + std::min(std::abs(road.curvature) * widest, 8.0));
  }
}

}  // namespace vecgame::detail
