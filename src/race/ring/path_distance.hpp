#pragma once

#include <vector>

#include "race/ring/path.hpp"

namespace vecgame::detail {

/// A path cut into blocks of consecutive points, each with its bounding box. The boxes are tightest
/// in a frame in which the path runs along an axis.
struct BoxedPath {
  static constexpr int kBlock = 8;

  void assign(Path path);

  int blocks = 0;
  /// The last block is filled up with the last point.
  std::vector<double> x, y;
  /// One for each block, filled up to a multiple of kBlock with boxes infinitely far away.
  std::vector<double> low_x, high_x, low_y, high_y;
};

/// The least squared distance between any point of `a` and any point of `b`, or `enough` if that
/// is less. It skips blocks whose boxes are too far apart, which changes no bit of the answer.
double least_squared_distance(const BoxedPath& a, const BoxedPath& b, double enough);

/// The same, by trying every pair of points.
double plain_least_squared_distance(Path a, Path b, double enough);

}  // namespace vecgame::detail
