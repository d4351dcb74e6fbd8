#include "vecgame/pilot/pilot.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {

PilotSettings::PilotSettings(const Car& car, const std::optional<Chassis>& chassis)
    : noise(typical_noise(car)) {
  validate(car);
  planner.period = car.length < 1.5 ? 0.05 : 0.1;
  planner.chassis = chassis.value_or(typical_chassis(car));
}

}  // namespace vecgame
