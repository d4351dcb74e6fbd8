#include "vecgame/safety/assumptions.hpp"

#include <array>

namespace vecgame {

std::string_view name_of(Breach breach) {
  constexpr std::array kNames = {"none",         "late_plan",     "weak_brakes",    "off_plan",
                                 "rival_braked", "rival_swerved", "sudden_obstacle"};
  return kNames.at(static_cast<std::size_t>(breach));
}

}  // namespace vecgame
