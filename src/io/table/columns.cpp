#include "io/table/columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/characters.hpp"
#include "io/table/units.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr std::size_t kMaxNamedColumns = 1000;

std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char previous = ' ';
  while (!name.empty()) {
    const Character next = first_character(name);
    const std::string_view letter = name.substr(0, std::max<std::size_t>(next.bytes, 1));
    name.remove_prefix(letter.size());
    char c = letter[0];
    if (is_ascii(c) ? !is_lower(c) && !is_upper(c) && !is_digit(c)
                    : is_blank(next.code) || is_minus(next.code)) {
      c = ' ';
    } else {
      if (previous == ' ' || (is_lower(previous) && is_upper(c))) words.emplace_back();
      words.back() += lower_case(letter);
    }
    previous = c;
  }
  return words;
}

/// Between blanks, "x [m]" falls into two cells but is one name.
std::vector<ColumnName> names_in(const TableRow& row, char separator) {
  std::vector<ColumnName> names;
  for (const TableCell& cell : row.cells) {
    if (names.size() == kMaxNamedColumns) break;
    const bool unit = separator == kBlanks && cell.raw.find_first_of("[(") == 0 && !names.empty() &&
                      names.back().text.find_first_of("[(") == std::string::npos;
    if (unit) {
      names.back() = ColumnName(names.back().text + cell.text());
    } else {
      names.emplace_back(cell.text());
    }
  }
  return names;
}

/// numpy.savetxt writes its header as it is given, whatever separates the numbers.
std::vector<std::vector<ColumnName>> readings_of(const Table& table, const TableRow& row) {
  std::vector<std::vector<ColumnName>> readings;
  const bool has_own = row.raw.find_first_of(",;") == std::string_view::npos;
  if (table.separator() != kBlanks || has_own) readings = {names_in(row, table.separator())};
  for (const char separator : {',', ';', '\t', kBlanks}) {
    TableRow again;
    if (separator == table.separator()) continue;
    if (!RowReader(row.raw, separator, kMaxNamedColumns).next(again)) continue;
    std::vector<ColumnName> names = names_in(again, separator);
    if (names.size() == table.width()) readings.push_back(std::move(names));
  }
  return readings;
}

void take_units(const TableRow& row, std::vector<ColumnName>& names) {
  for (std::size_t i = 0; i < std::min(names.size(), row.cells.size()); ++i) {
    if (!is_unit(row.cells[i].raw) || !names[i].unit.empty()) continue;
    const std::string text = names[i].text;
    names[i] = ColumnName(fmt::format("{} [{}]", text, row.cells[i].raw));
    names[i].text = text;
  }
}

}  // namespace

ColumnName::ColumnName(std::string_view name) : text(name), words(words_of(name)) {
  if (words.size() < 2 || (!metres_in(words.back()) && !radians_in(words.back()))) return;
  unit = words.back();
  words.pop_back();
  if (words.size() > 1 && words.back() == "in") words.pop_back();
}

bool ColumnName::mentions(Words key) const {
  return std::find_first_of(words.begin(), words.end(), key.begin(), key.end()) != words.end();
}

bool ColumnName::says(Words key, Words filler) const {
  const auto expected = [&](const std::string& word) {
    return std::find(key.begin(), key.end(), word) != key.end() ||
           std::find(filler.begin(), filler.end(), word) != filler.end();
  };
  return mentions(key) && std::all_of(words.begin(), words.end(), expected);
}

std::optional<ColumnHeader> find_header(const Table& table,
                                        const std::function<bool(const ColumnName&)>& known,
                                        std::ptrdiff_t least_known) {
  std::optional<ColumnHeader> header;
  std::ptrdiff_t most_known = least_known;
  for (const TableRow& row : table.preamble()) {
    if (header) take_units(row, header->names);
    for (std::vector<ColumnName>& names : readings_of(table, row)) {
      // A title may hold a known word, but has no name for each column.
      const std::ptrdiff_t count = std::count_if(names.begin(), names.end(), known);
      const bool fits = names.size() == table.width() || !row.comment || count == std::ssize(names);
      const bool later = !header || header->row.line != row.line;
      if (!fits || count < most_known + (later ? 0 : 1)) continue;
      most_known = count;
      header = ColumnHeader{row, std::move(names)};
    }
  }
  // R leaves the column of row names without a name.
  if (header && header->names.size() + 1 == table.width() && table.sample()[0].cells[0].quoted &&
      !table.sample()[0].cells.back().quoted) {
    header->names.insert(header->names.begin(), ColumnName(""));
  }
  return header;
}

void for_each_row(Table& table, std::size_t width,
                  const std::function<void(const TableRow&)>& take) {
  const auto check_count = [&](std::size_t rows) {
    if (rows <= kMaxTableRows) return;
    throw InputError(
        fmt::format("{}: too many rows; the limit is {}", table.source(), kMaxTableRows));
  };
  check_count(table.least_rows());
  std::size_t count = 0;
  while (const TableRow* row = table.next()) {
    check_count(++count);
    if (row->cells.size() > width) {
      table.refuse(
          *row, fmt::format("it has {} columns where {} are expected{}", row->cells.size(), width,
                            table.separator() == ','
                                ? "; decimal commas need semicolons between the numbers"
                                : ""));
    }
    take(*row);
  }
}

}  // namespace vecgame::detail
