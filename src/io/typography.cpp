#include "io/typography.hpp"

#include <algorithm>

#include "io/characters.hpp"

namespace vecgame::detail {
namespace {

std::size_t length_through(std::string_view text, std::size_t from, std::string_view end,
                           bool escapes) {
  for (std::size_t i = from; i < text.size(); ++i) {
    if (text[i] == end[0] && text.substr(i).starts_with(end)) return i + end.size();
    if (escapes && text[i] == '\\') ++i;
  }
  return text.size();
}

std::size_t toml_string_length(std::string_view text) {
  const char quote = text[0];
  const std::string triple(3, quote);
  if (!text.starts_with(triple)) return length_through(text, 1, text.substr(0, 1), quote == '"');
  // Up to two quotes before the closing three belong to the string.
  const std::size_t end = length_through(text, 3, triple, quote == '"');
  return std::min({text.find_first_not_of(quote, end), end + 2, text.size()});
}

/// The plain quote for a curly one, or 0.
char plain_quote(char32_t code) {
  if (code >= 0x201C && code <= 0x201F) return '"';
  return code >= 0x2018 && code <= 0x201B ? '\'' : '\0';
}

/// Copies a string that opened with a curly quote, and returns how much of `text` it took.
std::size_t copy_curly_string(std::string_view text, char quote, std::string& plain) {
  plain += quote;
  std::size_t i = 0;
  while (i < text.size() && text[i] != '\n') {
    const Character next = first_character(text.substr(i));
    if (text[i] == quote || plain_quote(next.code) == quote) {
      plain += quote;
      return i + next.bytes;
    }
    plain += text[i++];
  }
  return i;
}

}  // namespace

std::size_t literal_length(std::string_view text, Syntax syntax) {
  if (text.empty()) return 0;
  if (syntax == Syntax::kToml) {
    if (text[0] == '#') return std::min(text.find('\n'), text.size());
    return text[0] == '"' || text[0] == '\'' ? toml_string_length(text) : 0;
  }
  if (syntax == Syntax::kJson && text[0] == '/') {
    if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
    if (text.starts_with("/*")) return length_through(text, 2, "*/", false);
  }
  return text[0] == '"' ? length_through(text, 1, "\"", true) : 0;
}

std::string straighten(std::string text, Syntax syntax) {
  if (std::all_of(text.begin(), text.end(), [](char c) { return is_ascii(c); })) return text;
  std::string plain;
  plain.reserve(text.size());
  for (std::string_view rest = text; !rest.empty();) {
    const Character next = first_character(rest);
    std::size_t taken = std::max<std::size_t>(next.bytes, 1);
    if (const std::size_t literal = literal_length(rest, syntax)) {
      taken = literal;
      plain += rest.substr(0, taken);
    } else if (const char quote = plain_quote(next.code)) {
      taken += copy_curly_string(rest.substr(taken), quote, plain);
    } else if (next.bytes > 1 && (is_minus(next.code) || is_blank(next.code))) {
      plain += is_minus(next.code) ? '-' : ' ';
    } else {
      plain += rest.substr(0, taken);
    }
    rest.remove_prefix(taken);
  }
  return plain;
}

}  // namespace vecgame::detail
