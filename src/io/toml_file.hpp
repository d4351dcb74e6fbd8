#pragma once

#include <toml++/toml.h>

#include <string>
#include <string_view>

#include "race/setting.hpp"

namespace vecgame::detail {

/// Throws InputError with the source's name, the line and the cause.
toml::table parse_toml(std::string_view text, const std::string& source);

/// "file:line", to begin a message about a node of a parsed table.
std::string place_of(const toml::node& node);

/// Throws InputError if the node is of a type that no setting has.
SettingValue setting_value(const toml::node& node);

}  // namespace vecgame::detail
