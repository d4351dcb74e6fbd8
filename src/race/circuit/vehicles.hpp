#pragma once

#include <memory>

#include "race/motion.hpp"
#include "vecgame/world/chassis.hpp"

namespace vecgame::detail {

std::unique_ptr<Vehicle> make_kinematic_vehicle(const Car& car, const Chassis& chassis,
                                                double time_step);

/// Its steering's delay is rounded to whole steps.
std::unique_ptr<Vehicle> make_tyred_vehicle(const Car& car, const Chassis& chassis,
                                            double time_step);

}  // namespace vecgame::detail
