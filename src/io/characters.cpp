#include "io/characters.hpp"

namespace vecgame::detail {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (is_upper(c)) c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char c : text.substr(1, bytes - 1)) {
    if ((c & 0xC0) != 0x80) return {};
    code = code << 6 | (c & 0x3F);
  }
  const char32_t least = bytes == 4 ? 0x10000 : bytes == 3 ? 0x800 : 0x80;
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  if (code < least || code > 0x10FFFF || surrogate) return {};
  return {code, bytes};
}

bool is_blank(char32_t code) {
  if (code < 0x80) return code == ' ' || code == '\t' || code == '\f' || code == '\v';
  return code == 0xA0 || (code >= 0x2000 && code <= 0x200F) || (code >= 0x202A && code <= 0x202F) ||
         code == 0x205F || code == 0x2060 || code == 0x3000 || code == 0xFEFF;
}

bool is_minus(char32_t code) {
  return code == '-' || (code >= 0x2010 && code <= 0x2014) || code == 0x2212 || code == 0xFE63 ||
         code == 0xFF0D;
}

std::string_view trim_blanks(std::string_view text) {
  while (!text.empty()) {
    const Character first = first_character(text);
    if (!is_blank(first.code)) break;
    text.remove_prefix(first.bytes);
  }
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && (text[last] & 0xC0) == 0x80) --last;
    if (!is_blank(first_character(text.substr(last)).code)) break;
    text = text.substr(0, last);
  }
  return text;
}

}  // namespace vecgame::detail
