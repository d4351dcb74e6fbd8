#pragma once

// The binary form of a page's numbers. web/common/numbers.js reads it. A page carries its own
// reader, so the two need agree only within one build.

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "vecgame/game/game.hpp"
#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// Numbers as bytes that deflate well.
class NumberWriter {
 public:
  /// Eight bytes, exact.
  void real(double value);

  /// To eight significant digits, which deflate to about five bytes.
  void short_real(double value);

  /// One byte for a small value of either sign, and more as needed.
  void integer(std::int64_t value);

  /// Values that change smoothly, each to within half of `quantum`.
  void series(std::span<const double> values, double quantum);

  /// A matrix, exactly if `levels` is 0, or else to within half of its range over `levels`.
  void matrix(const Matrix& values, int levels);

  /// A fan of paths, thinned to a few points each, and those to within half of `quantum`.
  void paths(std::span<const std::vector<Point>> fan, std::span<const Index> shown, double quantum);

  const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

/// At most `most` of the indices below `count`, evenly spread, with the first and the last.
std::vector<Index> spread_indices(Index count, Index most);

}  // namespace vecgame::detail
