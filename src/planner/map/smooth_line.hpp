#pragma once

#include <vector>

#include "planner/map/road.hpp"

namespace vecgame::detail::planning {

/// The stretch of a station that a line may cross.
struct Gate {
  double right = 0;
  double left = 0;
};

/// Where to cross each station so as to bend least (in squared curvature) within the gates.
/// `scale` is a car's length: the line may miss a gate by a few thousandths of it.
std::vector<double> smoothest_line(const Road& road, const std::vector<Gate>& gates, double scale);

}  // namespace vecgame::detail::planning
