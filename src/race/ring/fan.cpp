#include "race/ring/fan.hpp"

#include "race/ring/path_measures.hpp"

namespace vecgame::detail {
namespace {

/// About 6 MB of fans. The paper's races need a few dozen.
constexpr std::size_t kMostFanSteps = 20'000;

}  // namespace

Fan::Fan(const RingDynamics& dynamics, double start_speed, double start_steering, int steps)
    : paths(steps), heading(paths.x.size()), speed(paths.x.size()) {
  const CarState start = {0, 0, 0, start_speed, start_steering};
  double squared_reach = 0;
  for (int action = 0; action < kRingActions; ++action) {
    dynamics.roll_out(start, dynamics.control(action), steps, [&](int k, const CarState& state) {
      const int at = action * steps + k;
      paths.x[at] = state.x;
      paths.y[at] = state.y;
      heading[at] = state.heading;
      speed[at] = state.speed;
      squared_reach = std::max(squared_reach, squared_gap({state.x, state.y}, {}));
    });
    step = std::max(step, longest_step(paths[action]));
  }
  reach = std::sqrt(squared_reach);
}

const Fan& FanLibrary::from(const CarState& state) {
  const std::pair key(state.speed, state.steering);
  if (const auto known = fans_.find(key); known != fans_.end()) return known->second;
  if (fans_.size() * steps_ >= kMostFanSteps) fans_.clear();
  return fans_.try_emplace(key, dynamics_, state.speed, state.steering, steps_).first->second;
}

}  // namespace vecgame::detail
