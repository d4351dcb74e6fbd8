#include "io/games/json_cursor.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/characters.hpp"
#include "io/games/cost_budget.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {
namespace {

bool is_json_word(char c) {
  return is_digit(c) || is_lower(c) || is_upper(c) || c == '-' || c == '+' || c == '.' || c == '_';
}

const char* skip_json_space(const char* next, const char* end) {
  while (next != end && (*next == ' ' || *next == '\n' || *next == '\t')) ++next;
  return next;
}

/// JSON is stricter than fast_float: a digit comes first, and no other follows a leading zero.
bool begins_json_number(const char* next, const char* end) {
  if (next != end && *next == '-') ++next;
  return end - next >= 2 && is_digit(next[0]) && (next[0] != '0' || !is_digit(next[1]));
}

/// JSON also wants a digit after the point.
bool has_bare_point(const char* first, const char* last) {
  const char* const point = std::find(first, last, '.');
  return point != last && (point + 1 == last || !is_digit(point[1]));
}

}  // namespace

std::size_t JsonCursor::token_start() const {
  std::size_t start = offset_ == 0 ? 0 : offset_ - 1;
  // The parser looks one character past a number.
  while (start > 0 && is_json_word(text_[start - 1])) --start;
  return start;
}

std::string JsonCursor::place() const { return line_and_column(text_, token_start()); }

void JsonCursor::take_numbers(std::vector<double>& numbers, std::size_t most) {
  const char* const end = text_.data() + text_.size();
  const char* next = skip_json_space(text_.data() + offset_, end);
  if (!begins_json_number(next, end)) return;
  while (numbers.size() < most) {
    double number = 0;
    const char* after = fast_float::from_chars(next, end, number).ptr;
    if (!std::isfinite(number) || has_bare_point(next, after)) return;
    after = skip_json_space(after, end);
    if (after == end || *after != ',') return;
    next = skip_json_space(after + 1, end);
    if (!begins_json_number(next, end)) return;
    numbers.push_back(number);
    offset_ = next - text_.data();
  }
}

std::size_t JsonCursor::rows_ahead() const {
  std::size_t rows = 0;
  const char* const end = text_.data() + text_.size();
  for (std::size_t close = offset_ - 1; close != std::string_view::npos; ++rows) {
    const char* const next = skip_json_space(text_.data() + close + 1, end);
    if (next == end || *next != ',') break;
    close = text_.find(']', close + 1);
  }
  return rows;
}

std::string JsonCursor::explain(std::string_view complaint, bool in_limit) const {
  const std::string_view rest = text_.substr(token_start());
  const std::string word = lower_case(rest.substr(rest.starts_with('-') ? 1 : 0, 3));
  const std::size_t before = text_.substr(0, token_start()).find_last_not_of(" \t\n");
  const bool after_comma = before != std::string_view::npos && text_[before] == ',';
  const bool overflow = complaint.find("number overflow") != std::string_view::npos;
  if (word == "nan") return "NaN is not a number; every number in a game must be finite";
  if (word == "inf" || overflow) {
    return fmt::format(
        "{}; {}", overflow ? "the number overflows to infinity" : "it is infinite",
        in_limit ? "for no limit, leave the key out or write null" : kInfinityAdvice);
  }
  if (complaint.find("unexpected end of input") != std::string_view::npos) {
    return "the file ends before the game does; it may have been cut short";
  }
  if (rest.starts_with('\'')) return "JSON puts text in double quotes, not single ones";
  if (after_comma && rest.find_first_of("]}") == 0)
    return "JSON allows no comma before a closing bracket";
  // What is left of: "[json.exception...] parse error ... - <cause>; last read: ..."
  const std::size_t dash = complaint.find(" - ");
  if (dash != std::string_view::npos) complaint.remove_prefix(dash + 3);
  return fmt::format("not valid JSON at {}: {}", excerpt(rest.substr(0, rest.find('\n'))),
                     printable(complaint.substr(0, complaint.find("; last read"))));
}

}  // namespace vecgame::detail
