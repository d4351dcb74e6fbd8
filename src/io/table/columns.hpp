#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/table/table.hpp"

namespace vecgame::detail {

/// A column's name, taken apart so that "w_tr_right_m", "RightWidth" and "Width right [m]" can all
/// be recognised.
struct ColumnName {
  std::string text;
  std::vector<std::string> words;  ///< In lower case, without the unit.
  std::string unit;                ///< As `metres_in` and `radians_in` know it, or empty.

  explicit ColumnName(std::string_view name);

  using Words = std::initializer_list<std::string_view>;
  /// Whether it has one of the `key` words, and beside those only `filler` words.
  bool says(Words key, Words filler = {}) const;
  bool mentions(Words key) const;
};

/// The size of a unit of length, or of angle. Nothing if it is not one.
std::optional<double> metres_in(std::string_view unit);
std::optional<double> radians_in(std::string_view unit);

struct ColumnHeader {
  TableRow row;
  std::vector<ColumnName> names;  ///< One for each column from the first.
};

/// The row above the numbers in which most names are `known`. It may be a comment. A row of units
/// beneath it is taken in.
std::optional<ColumnHeader> find_header(const Table& table,
                                        const std::function<bool(const ColumnName&)>& known,
                                        std::ptrdiff_t least_known = 2);

/// Calls `take` with each row that is left, refusing rows that are wider than `width`, and too
/// many.
void for_each_row(Table& table, std::size_t width,
                  const std::function<void(const TableRow&)>& take);

}  // namespace vecgame::detail
