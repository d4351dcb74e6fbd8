#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vecgame::detail {

/// As a separator, this stands for any run of blanks.
inline constexpr char kBlanks = ' ';

struct TableCell {
  std::string_view raw;  ///< Without the blanks and quotes around it.
  bool quoted = false;

  bool empty() const { return raw.empty(); }
  std::string text() const;
};

struct TableRow {
  std::size_t line = 0;
  std::string_view raw;           ///< Without a comment's mark.
  std::vector<TableCell> cells;   ///< Without the empty ones at the end.
  std::size_t written_cells = 0;  ///< With them.
  bool comment = false;
  TableCell remark;  ///< The first cell of any text that a Table has set aside.
};

/// Splits text into rows of cells. The rows are views of the text, which must outlive them.
class RowReader {
 public:
  /// A row that is longer than `max_cells` is cut short after one more.
  RowReader(std::string_view text, char separator, std::size_t max_cells)
      : rest_(text), separator_(separator), max_cells_(max_cells) {}

  /// Passes over empty rows. False at the end of the text.
  bool next(TableRow& row);

 private:
  void split(std::string_view& text, TableRow& row);
  bool take_quoted(std::string_view& text, TableCell& cell);
  TableCell take_plain(std::string_view& text) const;
  void skip_blanks(std::string_view& text) const;

  std::string_view rest_;
  char separator_;
  std::size_t max_cells_;
  std::size_t line_ = 0;
};

/// The separator that best explains the first lines: tab, semicolon, bar, comma or kBlanks.
char detect_separator(std::string_view text, bool comma_is_decimal);

}  // namespace vecgame::detail
