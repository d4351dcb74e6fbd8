#pragma once

#include <span>

#include "io/track_file.hpp"

namespace vecgame::detail {

/// The two rows of cones that line a road, in the order of driving. On a loop each ends with its
/// first again. A cone that is met twice, as at the tip of a hairpin, is listed twice.
struct ConeRows {
  std::vector<Point> left, right;
  bool closed = false;
  std::vector<Point> left_out;
  std::vector<Point> gaps;  ///< Where a row lacks several cones, and was laid beside the other.
};

/// Takes left and right cones in any order. It leaves out those that spoil the road.
ConeRows rows_of_cones(std::vector<Cone> cones);

}  // namespace vecgame::detail
