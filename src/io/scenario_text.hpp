#pragma once

#include <string>
#include <vector>

#include <string_view>

namespace vecgame::detail {

struct BuiltInScenario {
  std::string_view name;
  std::string_view summary;
  std::string_view toml;
};

std::vector<BuiltInScenario> built_in_scenarios();

/// Throws InputError, with the nearest name, if there is no such scenario.
BuiltInScenario built_in_scenario(std::string_view name);

/// That of a built-in scenario, or of a file.
std::string scenario_text(const std::string& name_or_path);

}  // namespace vecgame::detail
