#include "race/scenario.hpp"

#include <fmt/format.h>

namespace vecgame::detail {

Settings settings_of(Scenario& scenario) {
  Settings settings = {{"time_step", &scenario.time_step, 1e-4, 1},
                       {"steps", &scenario.steps, 1, kMaxRaceSteps}};
  for (const Role role : kRoles) {
    settings.push_back({fmt::format("{}.driver", role_name(role)), &scenario.drivers[role]});
  }
  std::visit([&](auto& setup) { add_settings(setup, settings); }, scenario.setup);
  return settings;
}

std::unique_ptr<Venue> make_venue(const Scenario& scenario) {
  return std::visit([&](const auto& setup) { return make_venue(scenario, setup); }, scenario.setup);
}

}  // namespace vecgame::detail
