#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/input_file.hpp"
#include "io/limits.hpp"

namespace vecgame::detail {

/// What a reader assumed or set aside, in sentences for the user.
using Notes = std::vector<std::string>;

/// A file's text as UTF-8 with "\n" line ends. "-" is standard input. Throws InputError, naming the
/// file, if it is missing, too large, or neither UTF-8 nor UTF-16.
std::string read_text(const std::string& path, std::uint64_t max_bytes = kMaxSettingsBytes);
std::string read_text(InputFile& file);

/// Text that is safe to show on a terminal: control characters become visible escapes.
std::string printable(std::string_view text);

/// The text itself if it is UTF-8, and otherwise with escapes for the bytes that are not.
std::string valid_text(std::string_view text);

/// A piece of a user's file for a message: printable, in quotes, and cut short if it is long.
std::string excerpt(std::string_view text);

/// The length of a quoted text, from its start through the first `end` at or after `from`. With
/// `escapes`, a backslash hides what follows it.
std::size_t quoted_length(std::string_view text, std::size_t from, std::string_view end,
                          bool escapes);

/// "line 3, column 14" for a byte of the text.
std::string line_and_column(std::string_view text, std::size_t offset);

}  // namespace vecgame::detail
