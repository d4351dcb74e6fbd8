#pragma once

#include <string>
#include <string_view>

namespace vecgame::detail {

enum class Syntax { kJson, kToml, kNfg };

/// The length of the string or comment with which `text` begins, or 0 if it begins with neither.
std::size_t literal_length(std::string_view text, Syntax syntax);

/// Undoes what word processors, mail and PDF files do to source text. Outside strings and
/// comments, typographic minus signs, quotes and spaces become the plain ones.
std::string straighten(std::string text, Syntax syntax);

}  // namespace vecgame::detail
