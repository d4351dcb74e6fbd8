#pragma once

#include <algorithm>
#include <cmath>

namespace vecgame::detail::planning {

struct Box {
  float x, y, cos, sin, half_length, half_width;
};

/// The distance between two boxes, or a little less; where they overlap, minus the depth.
inline float body_gap(const Box& a, const Box& b) {
  const float dx = b.x - a.x, dy = b.y - a.y;
  const float cos = std::abs(a.cos * b.cos + a.sin * b.sin),
              sin = std::abs(a.cos * b.sin - a.sin * b.cos);
  const auto from_sides_of = [&](const Box& one, const Box& other) {
    const float ahead = std::abs(dx * one.cos + dy * one.sin) - one.half_length -
                        other.half_length * cos - other.half_width * sin;
    const float aside = std::abs(dy * one.cos - dx * one.sin) - one.half_width -
                        other.half_length * sin - other.half_width * cos;
    return ahead > 0 && aside > 0 ? std::sqrt(ahead * ahead + aside * aside)
                                  : std::max(ahead, aside);
  };
  return std::max(from_sides_of(a, b), from_sides_of(b, a));
}

}  // namespace vecgame::detail::planning
