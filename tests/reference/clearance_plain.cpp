#include <algorithm>
#include <array>
#include <cmath>

#include "reference/clearance_plain.hpp"

namespace vecgame::detail::planning {
namespace {

struct PlainPose {
  float x, y, cos, sin;
};

/// The gap along each of the four axes, in each of its two senses.
using AxisGaps = std::array<float, 8>;

AxisGaps axis_gaps(const ClearanceRule& rule, const PlainPose& own, const PlainPose& other) {
  const float dx = other.x - own.x;
  const float dy = other.y - own.y;
  const float cos = std::abs(own.cos * other.cos + own.sin * other.sin);
  const float sin = std::abs(own.cos * other.sin - own.sin * other.cos);
  const std::array apart = {dx * own.cos + dy * own.sin, dy * own.cos - dx * own.sin,
                            dx * other.cos + dy * other.sin, dy * other.cos - dx * other.sin};
  const std::array reach = {
      rule.own_half_length + (rule.opponent_half_length * cos + rule.opponent_half_width * sin),
      rule.own_half_width + (rule.opponent_half_length * sin + rule.opponent_half_width * cos),
      rule.opponent_half_length + (rule.own_half_length * cos + rule.own_half_width * sin),
      rule.opponent_half_width + (rule.own_half_length * sin + rule.own_half_width * cos)};
  AxisGaps gaps{};
  for (std::size_t axis = 0; axis < 4; ++axis) {
    gaps[2 * axis] = apart[axis] - reach[axis];
    gaps[2 * axis + 1] = -apart[axis] - reach[axis];
  }
  return gaps;
}

void measure_pair(const ClearanceRule& rule, const Poses& own, std::size_t row,
                  const Poses& opponent, std::size_t column, Clearances out) {
  const auto mine = [&](std::size_t t, Poses::Field field) { return own.at(row, t, field); };
  const auto its = [&](std::size_t t, Poses::Field f) { return opponent.at(column, t, f); };
  const auto pose = [](const auto& of, std::size_t t) {
    return PlainPose{of(t, Poses::kX), of(t, Poses::kY), of(t, Poses::kCos), of(t, Poses::kSin)};
  };

  AxisGaps before = axis_gaps(rule, pose(mine, 0), pose(its, 0));
  float least = kFarApart;
  out.near[column] = least;
  for (std::size_t t = 1; t <= rule.gap_scale.size(); ++t) {
    const AxisGaps now = axis_gaps(rule, pose(mine, t), pose(its, t));
    float gap = -kFarApart;
    for (std::size_t k = 0; k < now.size(); ++k) {
      gap = std::max(gap, rule.swept ? std::min(before[k], now[k]) : now[k]);
    }
    before = now;
    const float lead = std::abs(its(t, Poses::kS) - mine(t, Poses::kS));
    gap *= gap > 0 ? rule.gap_scale[t - 1] : rule.overlap_scale[t - 1];
    if (lead < rule.other_level) least = std::min(least, gap);
    if (t == rule.near_steps) out.near[column] = least;
  }
  out.whole[column] = least;
}

}  // namespace

void measure_clearances_plain(const ClearanceRule& rule, const Poses& own, std::size_t row,
                              const Poses& opponent, std::size_t columns, Clearances out) {
  for (std::size_t column = 0; column < columns; ++column) {
    measure_pair(rule, own, row, opponent, column, out);
  }
}

}  // namespace vecgame::detail::planning
