#pragma once

#include <span>
#include <vector>

#include "vecgame/world/car.hpp"

namespace vecgame::detail {

/// A line's points at equal steps of about `step`, blurred along it over about `blur`. The ends of
/// an open line stay where they are.
std::vector<Point> smoothed(std::span<const Point> line, bool closed, double step, double blur);

}  // namespace vecgame::detail
