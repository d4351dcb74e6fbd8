#pragma once

#include "vecgame/pilot/pilot.hpp"
#include "world/fields.hpp"

namespace vecgame::detail {

inline std::vector<Field> pilot_fields(PilotSettings& p) {
  return {{"timeout", &p.timeout, 0.01, 10, "seconds without a reading after which the car stops"},
          {"localise", &p.localise, 0, 1, "find the pose from the scans"},
          {"slow_when_blind", &p.slow_when_blind, 0, 1, "stay able to stop within the road seen"}};
}

}  // namespace vecgame::detail
