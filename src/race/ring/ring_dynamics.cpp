#include "race/ring/ring_dynamics.hpp"

#include <array>

namespace vecgame::detail {

std::string ring_action_name(int action) {
  constexpr std::array kPedals = {"brake", "hold", "speed up"};
  constexpr std::array kWheels = {"right", "straight", "left"};
  return std::string(kPedals[action / 3]) + ", " + kWheels[action % 3];
}

}  // namespace vecgame::detail
