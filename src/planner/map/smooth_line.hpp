#pragma once

#include <vector>

#include "planner/map/road.hpp"

namespace vecgame::detail::planning {

/// The stretch of a station that a line may cross.
struct Gate {
  double right = 0;
  double left = 0;
};

/// What a line pays for each metre, beside its squared curvature.
struct LinePrices {
  double length = 0;
  /// How much of the gain from a longer, wider bend counts. At 0 lines keep nearer to the apex of
  /// a hairpin, as published race lines do.
  double widening = 0;
};

/// Where to cross each station so as to pay least within the gates. `scale` is a car's length: the
/// line may miss a gate by a few thousandths of it.
std::vector<double> smoothest_line(const Road& road, const std::vector<Gate>& gates, double scale,
                                   LinePrices prices);

}  // namespace vecgame::detail::planning
