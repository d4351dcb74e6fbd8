#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "world/polyline.hpp"

namespace vecgame::detail {

/// The heading and curvature of the smooth road that a polyline stands for.
///
/// They are measured on chords between some of its nodes, the knots, which lie far enough apart
/// that rounding and noise do not pass for bends. The turn at each knot is spread over the chords
/// to either side as a triangle of curvature. That is exact for points on a circle.
class Bends {
 public:
  struct Knot {
    std::uint32_t node = 0;
    double s = 0;
    double heading = 0;  ///< Of the chord that starts here.
    double turn = 0;
    double curvature = 0;
    double reach_back = 1;  ///< How far the triangle spreads.
    double reach_on = 1;
  };

  Bends(const Polyline& line, double width);

  /// Sets the sample's heading and curvature at `s`, which lies on `piece`.
  void describe(std::size_t piece, double s, TrackSample& sample) const;

  /// A loop's last knot repeats its first.
  std::span<const Knot> knots() const { return knots_; }

  /// The least distance between knots, and whether noise made it larger than usual.
  double spacing() const { return spacing_; }
  bool noisy() const { return noisy_; }

 private:
  double spacing_;
  bool noisy_ = false;
  std::vector<Knot> knots_;
  std::vector<std::uint32_t> knot_of_piece_;
};

}  // namespace vecgame::detail
