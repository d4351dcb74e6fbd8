#include "io/games/matrix_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/characters.hpp"
#include "io/table/columns.hpp"

namespace vecgame::detail {
namespace {

using TableCells = std::span<const TableCell>;
using TableRows = std::span<const TableRow>;

bool is_number_cell(const TableCell& cell) { return !cell.empty() && !is_text(cell); }

/// What people and programs write above the column of labels.
bool is_corner_name(const TableCell& cell) {
  return is_text(cell) &&
         (cell.raw.find('\\') != std::string_view::npos ||
          ColumnName(cell.raw).says(
              {"unnamed", "index", "action", "actions", "row", "rows", "label", "labels", "name",
               "names", "id", "strategy", "strategies", "ego", "opponent"},
              {"0", "vs", "column", "columns"}));
}

/// A row of units, or Markdown's rule, beneath the names.
bool is_underline(const TableRow& row) {
  const auto is_unit = [](const TableCell& cell) {
    return cell.raw.find_first_not_of("-=:") == std::string_view::npos ||
           cell.raw.find_first_of("[(") == 0 || metres_in(cell.raw) || cell.raw == "s";
  };
  return std::all_of(row.cells.begin(), row.cells.end(), is_unit);
}

std::vector<TableCell> first_column_of(TableRows rows) {
  std::vector<TableCell> cells;
  for (const TableRow& row : rows) cells.push_back(row.cells[0]);
  return cells;
}

/// pandas writes its labels as whole numbers, even beside costs that all have a decimal mark.
LabelDoubt doubt_beside(TableRows rows, std::size_t first_cost, std::size_t labels) {
  bool by_machine = false;
  for (const TableRow& row : rows) {
    for (const TableCell& cell : TableCells(row.cells).subspan(first_cost)) {
      if (cell.raw.find_first_of(".,e") == std::string_view::npos) return LabelDoubt::kOpen;
      by_machine = by_machine || cell.raw.size() > 10 || cell.raw.ends_with(".0");
    }
  }
  return by_machine || labels >= 3 ? LabelDoubt::kLikelyLabels : LabelDoubt::kOpen;
}

class LayoutFinder {
 public:
  LayoutFinder(Table& table, const MatrixOptions& options, Notes& notes)
      : table_(table), options_(options), notes_(notes), rows_(table.sample()) {}

  MatrixLayout find() {
    layout_.width = table_.width();
    refuse_scale_factor();
    if (!take_names_above() && first_row_is_header()) {
      header_ = *table_.next();
      rows_ = rows_.subspan(1);
    }
    layout_.row_labels = has_row_labels();
    if (header_) take_header();
    note_doubts();
    return std::move(layout_);
  }

 private:
  bool all_text(TableRows rows) const {
    const auto labelled = [](const TableRow& row) { return is_text(row.cells[0]); };
    return layout_.width > 1 && std::all_of(rows.begin(), rows.end(), labelled);
  }

  bool has_corner() const { return header_ && header_->cells.size() == layout_.width; }

  void refuse_scale_factor() const {
    const auto check = [&](const TableRow& row) {
      if (row.comment || !row.raw.starts_with("1.0e") || !row.raw.ends_with('*')) return;
      table_.refuse(row,
                    "MATLAB's display rounds the numbers under this factor; save the matrix with "
                    "writematrix");
    };
    std::ranges::for_each(table_.preamble(), check);
    check(rows_[0]);  // Above two columns, it looks like one of their rows.
  }

  /// The header is the last row above the numbers, if it has a name for each column.
  bool take_names_above() {
    const TableRows above = table_.preamble();
    auto row =
        std::find_if(above.rbegin(), above.rend(), [](const TableRow& r) { return !r.comment; });
    if (row == above.rend()) return !above.empty() && take_comment(above.back());
    if (row + 1 != above.rend() && !row[1].comment && row[1].cells.size() >= row->cells.size() &&
        is_underline(*row))
      ++row;
    const TableCells cells = row->cells;
    const bool spaced = table_.separator() == kBlanks;
    const bool numbers =
        std::any_of(cells.begin() + 1, cells.end(), is_number_cell) || is_number_cell(cells[0]);
    const bool cornerless =
        cells.size() + 1 == layout_.width &&
        (cells.size() > 1 || cells[0].quoted || all_text(rows_)) &&
        (all_text(rows_) || rows_[0].cells[0].quoted || counts_up(first_column_of(rows_)));
    if (cells.size() > layout_.width && rows_[0].written_cells >= cells.size() && !spaced) {
      layout_.width = cells.size();  // Its last columns are empty, and will be refused.
    }
    if ((cells.size() != layout_.width && !cornerless) || (numbers && spaced && !cells[0].quoted)) {
      if (numbers || (!spaced && cells.size() > 1)) {
        notes_.push_back(
            fmt::format("{}: line {} does not fit the columns, and was taken for a title",
                        table_.source(), row->line));
      }
      return false;
    }
    if (numbers && !cornerless && !cells[0].empty() && !is_corner_name(cells[0]) &&
        options_.column_labels != true) {
      refuse_doubt(*row, "mixes text and numbers", "columns");
    }
    header_ = *row;
    return true;
  }

  /// numpy.savetxt writes its header as a comment. Between blanks, any sentence would pass for one.
  bool take_comment(const TableRow& row) {
    const bool names = row.cells.size() == layout_.width && layout_.width > 1 &&
                       table_.separator() != kBlanks &&
                       std::none_of(row.cells.begin(), row.cells.end(), is_number_cell);
    if (!names || options_.column_labels == true ||
        counts_up(TableCells(rows_[0].cells).subspan(1)))
      return false;
    header_ = row;
    return true;
  }

  /// For a first row that holds numbers.
  bool first_row_is_header() const {
    if (options_.column_labels) return *options_.column_labels;
    if (rows_.size() < 2) return false;
    const TableCells cells = rows_[0].cells;
    const TableRows below = rows_.subspan(1);
    const bool indexed = all_text(below) || counts_up(first_column_of(below));
    if (cells.size() + 1 == below[0].cells.size() && rows_[0].written_cells == cells.size()) {
      return indexed && counts_up(cells);  // As pandas prints a frame.
    }
    if (cells.size() != layout_.width || cells.size() < 2) return false;
    if (is_corner_name(cells[0])) return !is_corner_name(below[0].cells[0]);
    const bool mixed = std::any_of(cells.begin() + 1, cells.end(), is_text);
    if (cells[0].empty() && (mixed || all_text(below) || counts_up(cells.subspan(1)) ||
                             (indexed && below.size() > 1))) {
      return true;
    }
    if (cells[0].empty()) refuse_doubt(rows_[0], "begins with an empty cell", "both");
    const auto labelled = [](const TableRow& row) { return is_text(row.cells[0]); };
    if (is_text(cells[0]) && std::none_of(below.begin(), below.end(), labelled)) {
      if (counts_up(cells.subspan(1)) && indexed) return true;
      refuse_doubt(rows_[0],
                   fmt::format("begins with {}, which is not a number", excerpt(cells[0].raw)),
                   "both");
    }
    if (mixed) {
      const TableCell& text = *std::find_if(cells.begin() + 1, cells.end(), is_text);
      refuse_doubt(rows_[0], fmt::format("holds {}, which is not a number", excerpt(text.raw)),
                   "columns");
    }
    return false;
  }

  bool has_row_labels() {
    if (rows_.empty()) table_.refuse(*header_, "there are no costs below these labels");
    if (header_ && header_->cells.size() + 1 == rows_[0].cells.size() &&
        header_->line == table_.sample()[0].line) {
      layout_.width = rows_[0].cells.size();
    }
    if (layout_.width < 2) return false;
    if (all_text(rows_) || options_.row_labels == true) return true;
    if (header_ && !has_corner()) return true;
    if (options_.row_labels == false || !header_) return false;
    const TableCells names = header_->cells;
    const bool numbered = is_text(names[0]) && counts_up(names.subspan(1));
    return names[0].empty() || numbered || (is_corner_name(names[0]) && !is_corner_name(names[1]));
  }

  void take_header() {
    TableCells names = header_->cells;
    if (layout_.row_labels && has_corner()) names = names.subspan(1);
    if (names.size() + (layout_.row_labels ? 1 : 0) != layout_.width) {
      table_.refuse(*header_,
                    fmt::format("it has {} labels for {} columns", names.size(), layout_.width));
    }
    for (const TableCell& name : names) layout_.header.push_back(name.text());
  }

  void note_doubts() {
    const std::size_t first_cost = layout_.row_labels ? 1 : 0;
    const TableCells first_row = TableCells(rows_[0].cells).subspan(first_cost);
    if (!header_ && !options_.column_labels && rows_.size() > 1) {
      layout_.first_row = counts_up(first_row)
                              ? doubt_beside(rows_.subspan(1), first_cost, first_row.size())
                              : LabelDoubt::kSlight;
    }
    if (layout_.row_labels || options_.row_labels || layout_.width < 2) return;
    // Under a header, people also number their rows from 1.
    layout_.first_index = header_ && rows_[0].cells[0].raw == "1" ? 1 : 0;
    layout_.first_column = counts_up(first_column_of(rows_), layout_.first_index)
                               ? doubt_beside(rows_, 1, rows_.size())
                               : LabelDoubt::kSlight;
  }

  [[noreturn]] void refuse_doubt(const TableRow& row, std::string_view fact,
                                 std::string_view flag) const {
    table_.refuse(row, fmt::format("the row {}, so labels cannot be told from costs; mend it or, "
                                   "if it holds labels, pass --labels {}",
                                   fact, flag));
  }

  Table& table_;
  const MatrixOptions& options_;
  Notes& notes_;
  TableRows rows_;  ///< The first rows of costs.
  std::optional<TableRow> header_;
  MatrixLayout layout_;
};

}  // namespace

MatrixLayout find_matrix_layout(Table& table, const MatrixOptions& options, Notes& notes) {
  return LayoutFinder(table, options, notes).find();
}

}  // namespace vecgame::detail
