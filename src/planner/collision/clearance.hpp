#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "planner/fan.hpp"

namespace vecgame::detail::planning {

/// How the gap between two bodies is measured along their candidates.
struct ClearanceRule {
  float own_half_length = 0;
  float own_half_width = 0;
  float opponent_half_length = 0;
  float opponent_half_width = 0;
  float other_level = 0;  ///< Cars further apart than this in `s` are on different roads.
  bool swept = true;
  std::size_t near_steps = 0;

  /// For each step, what a gap and what an overlap are multiplied by.
  std::vector<float> gap_scale, overlap_scale;
};

/// The least scaled gap of one own candidate from each of the opponent's: over the near steps,
/// and over all. It is negative if the bodies overlap. Both spans have a padded size.
struct Clearances {
  std::span<float> near, whole;
};

inline constexpr float kFarApart = 1e6F;

/// Bodies are rectangles, and their gap is the widest along any of their four axes. To be swept,
/// an axis must part them in the same sense at both ends of a step, so no pair can pass through
/// each other unseen.
void measure_clearances(const ClearanceRule& rule, const Poses& own, std::size_t row,
                        const Poses& opponent, std::size_t columns, Clearances out);

}  // namespace vecgame::detail::planning
