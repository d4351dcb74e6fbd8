#pragma once

#include <string>
#include <string_view>

namespace vecgame::detail {

/// A file's text as UTF-8 with "\n" line ends, however it was saved. "-" is standard input.
/// Throws InputError, naming the file, if it is missing, too large or not text.
std::string read_text(const std::string& path);

/// Text that is safe to show on a terminal: control characters become visible escapes.
std::string printable(std::string_view text);

}  // namespace vecgame::detail
