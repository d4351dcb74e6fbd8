#pragma once

#include "vecgame/pilot/pilot.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline std::vector<Field> pilot_fields(PilotSettings& p) {
  return {{"timeout", &p.timeout, 0.01, 10, "seconds without a reading after which the car stops"}};
}

}  // namespace vecgame::detail
