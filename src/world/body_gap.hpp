#pragma once

#include <algorithm>
#include <cmath>

#include "world/plane.hpp"

namespace vecgame::detail {

template <class Number>
struct BoxOf {
  Number x, y, cos, sin, half_length, half_width;
};
using Body = BoxOf<double>;

/// `size` is anything with a length and a width.
template <class Sized>
Body body_at(Point at, Point facing, const Sized& size) {
  return {at.x, at.y, facing.x, facing.y, size.length / 2, size.width / 2};
}

inline Point facing_of(const Body& body) { return {body.cos, body.sin}; }

/// The distance between two boxes, or a little less; where they overlap, minus the depth.
template <class Number>
Number body_gap(const BoxOf<Number>& a, const BoxOf<Number>& b) {
  const Number dx = b.x - a.x, dy = b.y - a.y;
  const Number cos = std::abs(a.cos * b.cos + a.sin * b.sin),
               sin = std::abs(a.cos * b.sin - a.sin * b.cos);
  const auto from_sides_of = [&](const BoxOf<Number>& one, const BoxOf<Number>& other) {
    const Number ahead = std::abs(dx * one.cos + dy * one.sin) - one.half_length -
                         other.half_length * cos - other.half_width * sin;
    const Number aside = std::abs(dy * one.cos - dx * one.sin) - one.half_width -
                         other.half_length * sin - other.half_width * cos;
    return ahead > 0 && aside > 0 ? std::sqrt(ahead * ahead + aside * aside)
                                  : std::max(ahead, aside);
  };
  return std::max(from_sides_of(a, b), from_sides_of(b, a));
}

}  // namespace vecgame::detail
