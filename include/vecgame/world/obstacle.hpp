#pragma once

namespace vecgame {

/// A box that stands still. A round thing is the square that holds it.
struct Obstacle {
  double x = 0;  ///< Of its centre.
  double y = 0;
  double length = 0;  ///< Along `heading`.
  double width = 0;
  double heading = 0;
};

}  // namespace vecgame
