#pragma once

#include <string>
#include <string_view>

namespace vecgame::detail {

// The C library's character tests follow the locale, and files must read alike in all of them.

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

std::string lower_case(std::string_view text);

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  ///< 0 if the text does not begin with valid UTF-8.
};

Character first_character(std::string_view text);

/// Spaces of every width, including the invisible ones that come with pasted text.
bool is_blank(char32_t code);

/// The hyphen and all that word processors and PDF files put in its place.
bool is_minus(char32_t code);

/// The text without the blanks at its ends.
std::string_view trim_blanks(std::string_view text);

}  // namespace vecgame::detail
