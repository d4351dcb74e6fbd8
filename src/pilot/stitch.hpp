#pragma once

#include "vecgame/control/controller.hpp"
#include "world/car_limits.hpp"

namespace vecgame::detail {

struct Stitch {
  CarState start;
  double drawn = 0;  ///< How far to the left of the last plan that is.
};

/// Where the next plan begins. That is the nearest point of the last one, so that noise does not
/// shake the plans, and the controller closes the error. Only after a car that is far off is the
/// plan drawn.
Stitch stitched_start(const CarLimits& limits, const DynamicState& car, const Tracking* tracking);

}  // namespace vecgame::detail
