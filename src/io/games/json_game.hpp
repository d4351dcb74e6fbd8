#pragma once

#include <string>
#include <string_view>

#include "game/field_slice.hpp"

namespace vecgame::detail {

/// A game from JSON text. No document is built: costs go straight into their matrices.
/// Throws InputError with the source's name, the path of keys and the cause.
NamedField parse_json_game(std::string_view text, const std::string& source);

}  // namespace vecgame::detail
