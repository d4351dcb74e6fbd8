#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "vecgame/world/track.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {

/// How far a point is from the nearest wall, in constant time; negative beyond one. A track with no
/// map has its walls at the road's edges. Only tiles near the road take memory.
class DistanceField {
 public:
  struct Sample {
    double distance = 0;
    Point inwards;  ///< The gradient. It is zero far beyond a wall.
  };

  /// It reaches `apron` beyond the walls. Without a map its cells are `cell` wide, or wider on a
  /// vast track.
  DistanceField(const Track& track, double cell, double apron);

  [[gnu::always_inline]] Sample at(Point point) const {
    const Point place = in_cells(point);
    if (!holds(place)) return {-apron_};
    const auto i = static_cast<std::int32_t>(place.x), j = static_cast<std::int32_t>(place.y);
    const double u = place.x - i, w = place.y - j;
    const auto [a, b, c, d] = corners(i, j);
    const double lower = a + u * (b - a), upper = c + u * (d - c);
    const double across = b - a + w * (d - c - b + a), up = upper - lower;
    return {lower + w * up, {east_.x * across - east_.y * up, east_.y * across + east_.x * up}};
  }

  /// How far a ray goes before it meets a wall, or `most`.
  double range(Point from, Point way, double most) const;

  /// The same for a fan of rays, each from its own place, several times as quickly.
  void ranges(std::span<const Point> from, std::span<const Point> ways, double most,
              std::span<float> found) const;

 private:
  static constexpr int kShift = 4, kSide = 1 << kShift;

  Point in_cells(Point point) const {
    const Point away = between(origin_, point);
    return {dot(east_, away), cross(east_, away)};
  }
  bool holds(Point place) const {
    return place.x >= 0 && place.y >= 0 && place.x < extent_.x && place.y < extent_.y;
  }
  std::size_t tile_of(std::int32_t i, std::int32_t j) const {
    return (j >> kShift) * columns_ + (i >> kShift);
  }
  static std::size_t within_tile(std::int32_t i, std::int32_t j) {
    return (j & (kSide - 1)) * kSide + (i & (kSide - 1));
  }
  const float& value(std::int32_t i, std::int32_t j) const {
    return values_[tiles_[tile_of(i, j)] + within_tile(i, j)];
  }
  [[gnu::always_inline]] std::array<double, 4> corners(std::int32_t i, std::int32_t j) const {
    const float* first = &value(i, j);
    if ((i + 1) % kSide != 0 && (j + 1) % kSide != 0)
      return {first[0], first[1], first[kSide], first[kSide + 1]};
    return {*first, value(i + 1, j), value(i, j + 1), value(i + 1, j + 1)};
  }

  void cover(Point origin, double yaw, double cell, Point extent);
  void raise(std::int32_t i, std::int32_t j, double distance);
  void measure_map(const Walls& walls);
  void measure_road(const Track& track, double cell);

  double apron_, cell_ = 0;
  Point origin_, east_, extent_;  ///< `east_` is one over a cell long.
  std::size_t columns_ = 0;
  std::vector<std::uint32_t> tiles_;  ///< Where each starts in `values_`. The first is all beyond.
  std::vector<float> values_;
};

}  // namespace vecgame::detail
