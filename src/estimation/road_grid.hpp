#pragma once

#include <cstdint>
#include <vector>

#include "vecgame/world/track.hpp"

namespace vecgame::detail {

/// How far inside the road a point is, in constant time. Only tiles near the road take memory.
class RoadGrid {
 public:
  static constexpr std::int8_t kFarOutside = -128;

  struct Cell {
    std::int8_t depth = kFarOutside;  ///< From the nearer edge, in `quantum`s.
    std::int8_t x = 0, y = 0;         ///< The way in from that edge, in 127ths.
  };

  /// It reaches `apron` beyond the edges. Cells are larger than `cell` only on a vast track.
  RoadGrid(const Track& track, double cell, double apron);

  double quantum() const { return quantum_; }

  Cell at(Point point) const {
    const double x = (point.x - origin_.x) * per_metre_, y = (point.y - origin_.y) * per_metre_;
    if (!(x >= 0 && y >= 0 && x < extent_.x && y < extent_.y)) return {};
    const auto i = static_cast<std::int32_t>(x), j = static_cast<std::int32_t>(y);
    return cells_[tiles_[tile_of(i, j)] + within_tile(i, j)];
  }

 private:
  static constexpr int kShift = 4, kSide = 1 << kShift;

  std::size_t tile_of(std::int32_t i, std::int32_t j) const {
    return (j >> kShift) * columns_ + (i >> kShift);
  }
  static std::size_t within_tile(std::int32_t i, std::int32_t j) {
    return (j & (kSide - 1)) * kSide + (i & (kSide - 1));
  }
  void mark_across(const TrackSample& road, double apron);

  Point origin_, extent_;
  double per_metre_ = 0, quantum_ = 0;
  std::size_t columns_ = 0;
  std::vector<std::uint32_t> tiles_;  ///< Where each starts in `cells_`. The first is all outside.
  std::vector<Cell> cells_;
};

}  // namespace vecgame::detail
