#pragma once

#include <optional>
#include <string_view>

namespace vecgame::detail {

/// A number in the plain notation of C, whatever the locale. It may be infinite or NaN.
std::optional<double> parse_plain_number(std::string_view text, char decimal_mark = '.');

/// A number as people and spreadsheets write it: with a plus or a typographic minus, grouped
/// thousands, a currency sign, per cent, an accountant's brackets or Fortran's D exponent, or as a
/// fraction.
std::optional<double> parse_number(std::string_view text, char decimal_mark);

/// What programs write where a number is missing, such as "NA" and "#DIV/0!".
bool marks_missing_number(std::string_view text);

/// Whether the text stands where a number would: it is one under either decimal mark, or it marks
/// a missing one. Such text is never taken for a title or a name.
bool looks_numeric(std::string_view text);

}  // namespace vecgame::detail
