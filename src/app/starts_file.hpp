#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "race/scenario.hpp"

namespace vecgame::detail {

/// A table of starts for the scenario, one race a row: see docs/files.md.
std::vector<Placing> read_starts(const std::string& path, const Scenario& scenario);

/// The same for text in memory, as `read_text` gives it. `source` is its name in messages.
std::vector<Placing> read_starts(std::string_view text, const std::string& source,
                                 const Scenario& scenario);

}  // namespace vecgame::detail
