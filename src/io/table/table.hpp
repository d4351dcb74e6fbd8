#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/table/row_reader.hpp"
#include "io/text_file.hpp"

namespace vecgame::detail {

struct TableOptions {
  std::optional<char> decimal_mark;
  /// What to tell a user whose numbers could have either decimal mark.
  std::string_view decimal_advice = "save the numbers with a point and no separator of thousands";
  std::string_view infinity_advice = "every number must be finite";
  bool remarks = false;  ///< Whether to set aside columns of text to the right of the numbers.
};

/// A table of numbers as people save it, under every reader of CSV-like files. It finds the
/// separator, the decimal mark and where the numbers begin; what the columns mean is up to its
/// caller. Rows are handed out one at a time. Faults are InputErrors.
class Table {
 public:
  /// `text` is as `read_text` gives it, and must outlive the table.
  Table(std::string_view text, std::string source, const TableOptions& options = {});

  const std::string& source() const { return source_; }
  char separator() const { return separator_; }
  char decimal_mark() const { return decimal_mark_; }
  bool has_remarks() const { return has_remarks_; }

  /// The titles, comments and names above the numbers. Of very many, the last.
  std::span<const TableRow> preamble() const { return preamble_; }

  /// The first rows of numbers, to judge the layout by: at least one.
  std::span<const TableRow> sample() const { return sample_; }

  /// How many cells most rows have.
  std::size_t width() const { return width_; }

  /// A quick count of the lines that are surely rows, so that too many can be refused unread.
  std::size_t least_rows() const;

  /// The next row below the preamble, or null. It lasts until the next call.
  const TableRow* next();

  /// The finite number in a cell.
  double number(const TableRow& row, std::size_t column) const;

  /// The same, or NaN if it holds none.
  double any_number(const TableRow& row, std::size_t column) const;

  [[noreturn]] void refuse(const TableRow& row, std::string_view cause) const;
  [[noreturn]] void refuse(const TableRow& row, std::size_t column, std::string_view cause) const;

 private:
  bool read_row(TableRow& row);
  std::vector<TableRow> read_opening();
  void divide(std::vector<TableRow> opening);
  void remove_margin();
  void find_remarks();
  void set_remark_aside(TableRow& row) const;
  void indent(TableRow& row) const;
  void check_comment(const TableRow& row) const;
  char detect_decimal_mark(std::string_view advice) const;
  std::string why_no_number(std::string_view text) const;

  std::string_view text_;
  std::string source_;
  std::string_view infinity_advice_;
  char separator_;
  RowReader reader_;
  std::vector<TableRow> preamble_, sample_;
  std::size_t width_ = 0;
  std::size_t margin_ = 0;  ///< Empty columns to the left of the table.
  bool labelled_ = false;   ///< Whether most rows begin with text.
  bool has_remarks_ = false;
  char decimal_mark_ = '.';
  std::size_t rows_given_ = 0;
  TableRow current_;
};

/// Whether a cell holds text that is neither a number nor the mark of a missing one.
bool is_text(const TableCell& cell);

/// Whether the cells are the whole numbers `first`, `first + 1` and so on, written plainly.
bool counts_up(std::span<const TableCell> cells, std::size_t first = 0);

}  // namespace vecgame::detail
