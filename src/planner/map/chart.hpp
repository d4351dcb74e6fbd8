#pragma once

#include <array>
#include <vector>

#include "planner/map/lanes.hpp"

namespace vecgame::detail::planning {

/// The road and the lanes once more, as vector code reads them: in floats, four at a time. A `rise`
/// is the change to the next station.
struct Chart {
  Chart(const Road& road, const Lanes& lanes);

  /// Exact in a float even on a map of the earth, and so is the difference of two.
  static double coarse(double coordinate) { return 16 * std::round(coordinate / 16); }

  using Quad = std::array<float, 4>;

  struct alignas(64) Section {
    Quad place;   ///< The coarse x and y, then the rest of each.
    Quad course;  ///< The unit vector along, the curvature, and `s` for a metre of that line.
    Quad turn;    ///< The rise of that vector; the centre line's place across, and its rise.
    Quad edges;   ///< Left and its rise; right and its rise.
  };

  struct LaneSection {
    Quad place;  ///< Across and its rise; the unit vector along.
    Quad turn;   ///< The rise of that vector; the curvature and its rise.
    Quad pace;   ///< The curvature and its rise; the speed and its rise.
  };

  /// What only other cars need.
  struct UsualSection {
    Quad stride;  ///< The rise of x and y; the allowance.
    Quad across;  ///< The centre line and its rise; the smoothest line and its rise.
    Quad speeds;  ///< The same for their speeds.
  };

  std::vector<Section> sections;
  std::vector<LaneSection> own;  ///< Lane after lane.
  std::vector<UsualSection> usual;
};

}  // namespace vecgame::detail::planning
