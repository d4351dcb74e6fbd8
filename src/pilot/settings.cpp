#include "vecgame/pilot/pilot.hpp"
#include "vecgame/world/vehicle.hpp"

namespace vecgame {

PilotSettings::PilotSettings(const Car& car, const std::optional<Chassis>& chassis)
    : noise(typical_noise(car)) {
  validate(car);
  planner.period = car.length < 1.5 ? 0.05 : 0.1;
  planner.chassis = chassis.value_or(typical_chassis(car));
}

std::string_view name_of(PilotStatus status) {
  constexpr std::string_view kNames[] = {
      "ok",          "over_limit",       "crowded",       "no_pose",
      "stale_pose",  "stale_detections", "invalid_input", "off_track",
      "invalid_cost"};
  return kNames[static_cast<int>(status)];
}

}  // namespace vecgame
