#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

#include "base/setting.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

/// Throws InputError with the source's name, the line and the cause.
toml::table parse_toml(std::string_view text, const std::string& source);

/// "file:line", to begin a message about a node of a parsed table.
std::string place_of(const toml::node& node);

/// Throws InputError if the node is of a type that no setting has.
SettingValue setting_value(const toml::node& node);

/// Throws InputError for a scenario from a later release.
void check_scenario_version(const toml::table& file);

/// Runs `work`, and begins the message of any InputError from it with `place`.
template <class Work>
auto at_place(const std::string& place, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(place)) throw;
    throw InputError(place + ": " + error.what());
  }
}

}  // namespace vecgame::detail
