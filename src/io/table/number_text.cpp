#include "io/table/number_text.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "io/characters.hpp"

namespace vecgame::detail {
namespace {

/// In a number's plain spelling, this stands for every kind of separator of thousands.
constexpr char kGroupMark = '\'';

bool is_currency(char32_t code) {
  return code == '$' || code == 0xA3 || code == 0xA5 || code == 0x20AC;
}

/// The same number in ASCII, or nothing if it holds a character that no number does.
std::optional<std::string> plain_spelling(std::string_view text, char decimal_mark) {
  std::string plain;
  while (!text.empty()) {
    const Character next = first_character(text);
    const bool full_width = next.code >= 0xFF01 && next.code <= 0xFF5E;
    const char32_t code = full_width ? next.code - 0xFF01 + '!' : next.code;
    text.remove_prefix(std::max<std::size_t>(next.bytes, 1));
    const bool after_digit = !plain.empty() && is_digit(plain.back());
    const bool between_digits = after_digit && !text.empty() && is_digit(text[0]);
    if (is_minus(code)) {
      plain += '-';
    } else if (code == static_cast<char32_t>(decimal_mark)) {
      plain += '.';
    } else if (code == '.' || code == ',') {
      plain += kGroupMark;
    } else if (is_blank(code) || code == '\'' || code == 0x2019) {
      if (between_digits) plain += kGroupMark;
      if (plain.ends_with('.') && !text.empty() && is_digit(text[0]))
        return std::nullopt;  // "4, 2"
    } else if (is_currency(code)) {
      if (after_digit && !text.empty()) return std::nullopt;
    } else if (code > 0 && code < 0x80) {
      plain += (code == 'D' || code == 'd') && after_digit ? 'e' : static_cast<char>(code);
    } else {
      return std::nullopt;
    }
  }
  return plain;
}

/// Takes the separators out of 1'234'567 or India's 12'34'567. False if they stand anywhere else.
bool remove_groups(std::string& plain) {
  const std::size_t first = plain.find(kGroupMark);
  if (first == std::string::npos) return true;
  const std::size_t start = plain.starts_with('-') ? 1 : 0;
  const std::size_t end = std::min(plain.find_first_not_of("0123456789'", start), plain.size());
  const std::size_t last = plain.rfind(kGroupMark);
  if (first == start || first > start + 3 || plain[start] == '0' || last + 4 != end) return false;
  for (std::size_t mark = first; mark != last;) {
    const std::size_t next = plain.find(kGroupMark, mark + 1);
    if (next - mark != 3 && next - mark != 4) return false;
    mark = next;
  }
  std::erase(plain, kGroupMark);
  return true;
}

}  // namespace

std::optional<double> parse_plain_number(std::string_view text, char decimal_mark) {
  double number = 0;
  const char* const end = text.data() + text.size();
  const fast_float::parse_options options(fast_float::chars_format::general, decimal_mark);
  const auto parsed = fast_float::from_chars_advanced(text.data(), end, number, options);
  // Out of range, the number is rounded to zero or infinity, which callers know how to refuse.
  if (parsed.ec == std::errc::invalid_argument || parsed.ptr != end) return std::nullopt;
  return number;
}

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
  if (const auto number = parse_plain_number(text, decimal_mark)) return number;
  if (const std::size_t slash = text.find('/'); slash != text.npos) {
    const std::string_view below = text.substr(slash + 1);
    if (below.empty() || below.find_first_not_of("0123456789") != text.npos) return std::nullopt;
    const std::string_view above = text.substr(0, slash);
    if (above.find_first_of(" .,%") != text.npos) return std::nullopt;
    const std::optional<double> numerator = parse_number(above, decimal_mark);
    return numerator ? std::optional(*numerator / parse_plain_number(below).value_or(NAN))
                     : std::nullopt;
  }
  std::optional<std::string> plain = plain_spelling(text, decimal_mark);
  if (!plain || plain->empty()) return std::nullopt;
  if (plain->starts_with('(') && plain->ends_with(')')) {
    plain->front() = '-';
    plain->pop_back();
  }
  if (plain->starts_with('+') && !plain->starts_with("+-")) plain->erase(0, 1);
  if (plain->ends_with('%')) {
    plain->pop_back();
    *plain += "e-2";
  }
  return remove_groups(*plain) ? parse_plain_number(*plain) : std::nullopt;
}

bool marks_missing_number(std::string_view text) {
  constexpr std::array<std::string_view, 17> kMarks = {
      "na",    "n/a",    "<na>",  "null",   "#n/a",    "#nv",    "#div/0!", "#value!", "#wert!",
      "#ref!", "#name?", "#num!", "#null!", "#spill!", "#calc!", "\u221E",  "-\u221E"};
  if (text.size() > 8) return false;
  return std::find(kMarks.begin(), kMarks.end(), lower_case(text)) != kMarks.end();
}

bool looks_numeric(std::string_view text) {
  return parse_number(text, '.') || parse_number(text, ',') || marks_missing_number(text);
}

}  // namespace vecgame::detail
