#pragma once

#include "io/text_file.hpp"
#include "race/scenario.hpp"

namespace vecgame::detail {

/// The files in a folder that the scenario can race on, and one from each folder below it. What is
/// left out is added to `warnings`.
std::vector<std::string> tracks_in(const std::string& folder, const Scenario& scenario,
                                   Notes& warnings);

}  // namespace vecgame::detail
