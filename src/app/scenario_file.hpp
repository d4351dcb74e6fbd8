#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/scenario_text.hpp"
#include "io/text_file.hpp"
#include "io/track_file.hpp"
#include "race/scenario.hpp"

namespace vecgame::detail {

/// The 100 starts behind the paper's tables.
std::vector<Placing> paper_starts(const Scenario& scenario);

/// A built-in scenario or a TOML file. A circuit's track is named but not yet loaded.
Scenario read_scenario(const std::string& name_or_path);

/// Applies one `KEY=VALUE`, as `--set` takes it. The value is TOML, but text needs no quotes and a
/// list no brackets.
void apply_assignment(Scenario& scenario, std::string_view assignment);
/// The same for any settings, which `find` gives by key.
void apply_assignment(std::string_view assignment,
                      const std::function<Setting(std::string_view)>& find);

/// How a scenario says that its track is to be read. Throws InputError.
TrackFileOptions track_options(const CircuitSetup& circuit);

/// Loads the race lines that a circuit scenario names, and its track unless it has one. Returns the
/// readers' warnings, each with its file's name.
Notes load_scenario_files(Scenario& scenario);

}  // namespace vecgame::detail
