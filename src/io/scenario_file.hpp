#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text_file.hpp"
#include "race/scenario.hpp"

namespace vecgame::detail {

struct BuiltInScenario {
  std::string_view name;
  std::string_view summary;
  std::string_view toml;
};

std::vector<BuiltInScenario> built_in_scenarios();

/// Throws InputError, with the nearest name, if there is no such scenario.
BuiltInScenario built_in_scenario(std::string_view name);

/// The 100 starts behind the paper's tables.
std::vector<Placing> paper_starts(const Scenario& scenario);

/// A built-in scenario or a TOML file. A circuit's track is named but not yet loaded.
Scenario read_scenario(const std::string& name_or_path);

/// Applies one `KEY=VALUE`, as `--set` takes it. The value is TOML, but text needs no quotes and a
/// list no brackets.
void apply_assignment(Scenario& scenario, std::string_view assignment);

/// Loads the race lines that a circuit scenario names, and its track unless it has one. Returns the
/// readers' warnings, each with its file's name.
Notes load_scenario_files(Scenario& scenario);

}  // namespace vecgame::detail
