#pragma once

#include "planner/envelope.hpp"
#include "vecgame/control/controller.hpp"

namespace vecgame::detail {

/// Where the next plan begins. While the car is near its last plan, that is the nearest point of
/// it, so that noise does not shake the plans and the controller closes the error. Otherwise the
/// plan is drawn to the car.
CarState stitched_start(const planning::Envelope& envelope, const DynamicState& car,
                        const Tracking* tracking);

}  // namespace vecgame::detail
