#include "race/scenario.hpp"

#include <fmt/format.h>

#include "vecgame/error.hpp"

namespace vecgame::detail {

constexpr std::size_t kMaxZones = 200;

Settings settings_of(Scenario& scenario) {
  Settings settings = {{"time_step", &scenario.time_step, 1e-4, 1},
                       {"steps", &scenario.steps, 1, kMaxRaceSteps}};
  for (const Role role : kRoles) {
    settings.push_back({fmt::format("{}.driver", role_name(role)), &scenario.drivers[role]});
  }
  std::visit(
      [&](auto& setup) {
        add_settings(setup, settings);
        settings.push_back({"draw.place", &setup.draw.place, -1, 1});
        settings.push_back({"draw.gap", &setup.draw.gap, -1, 1});
      },
      scenario.setup);
  return settings;
}

Setting setting_of(Scenario& scenario, std::string_view key) {
  constexpr std::string_view kZones = "zones.";
  auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  if (circuit && key.starts_with(kZones)) {
    const std::size_t dot = key.rfind('.');
    if (dot <= kZones.size())
      throw InputError(fmt::format("{}: a zone needs a name, as in zones.hairpin.from", key));
    if (circuit->zones.size() > kMaxZones)
      throw InputError(fmt::format("too many zones; the limit is {}", kMaxZones));
    circuit->zones.try_emplace(std::string(key.substr(kZones.size(), dot - kZones.size())));
  }
  return find_setting(settings_of(scenario), key);
}

std::vector<std::string> drivers_of(const Scenario& scenario) {
  std::vector<std::string> drivers(scenario.drivers.begin(), scenario.drivers.end());
  const auto* circuit = std::get_if<CircuitSetup>(&scenario.setup);
  if (circuit && circuit->cars == 1) drivers.pop_back();
  for (int car = 2; circuit && car < circuit->cars; ++car) {
    drivers.push_back(field_value(circuit->field.drivers, Role{car}, scenario.drivers[kDefender]));
  }
  return drivers;
}

Scenario with_drivers(Scenario scenario, const std::vector<std::string>& drivers) {
  scenario.drivers[kAttacker] = drivers.at(kAttacker);
  if (drivers.size() == 1) return scenario;
  scenario.drivers[kDefender] = drivers[kDefender];
  if (auto* circuit = std::get_if<CircuitSetup>(&scenario.setup)) {
    circuit->field.drivers.assign(drivers.begin() + 2, drivers.end());
  }
  return scenario;
}

std::unique_ptr<Venue> make_venue(const Scenario& scenario) {
  if (std::holds_alternative<RingSetup>(scenario.setup) &&
      (!scenario.variants.empty() || !scenario.variants.attackers_objectives.empty()))
    throw InputError(scenario.name +
                     ": objectives and variants are for circuits; on the ring, give a rule");
  return std::visit([&](const auto& setup) { return make_venue(scenario, setup); }, scenario.setup);
}

}  // namespace vecgame::detail
