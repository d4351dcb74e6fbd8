#pragma once

#include <memory>

#include "race/mishaps.hpp"
#include "race/motion.hpp"
#include "vecgame/world/chassis.hpp"
#include "vecgame/world/track.hpp"

namespace vecgame::detail {

std::unique_ptr<Vehicle> make_kinematic_vehicle(const Car& car, const Chassis& chassis,
                                                double time_step, const Mishaps& mishaps = {});

/// Its steering's delay is rounded to whole steps.
std::unique_ptr<Vehicle> make_tyred_vehicle(const Track& track, const Car& car,
                                            const Chassis& chassis, double time_step,
                                            const Mishaps& mishaps = {});

}  // namespace vecgame::detail
