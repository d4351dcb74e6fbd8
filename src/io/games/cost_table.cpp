#include "io/games/cost_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/characters.hpp"
#include "io/games/matrix_layout.hpp"
#include "io/games/payoff_pairs.hpp"
#include "io/table/columns.hpp"

namespace vecgame::detail {
namespace {

/// Turns "A = [1 2; 3 4];" or "array([[1, 2], [3, 4]])" into one row a line. Other text stays.
void unwrap_brackets(std::string& text) {
  const std::size_t close = text.find_last_not_of(" \t\n;)");
  if (close == std::string::npos || text[close] != ']') return;
  const std::size_t open = text.find('[');
  if (open > close) return;
  const std::size_t first = text.find_first_not_of(" \t\n", open + 1);
  const bool nested = text[first] == '[';
  if (!nested && text.find(']') != close) return;
  std::fill(text.begin() + static_cast<std::ptrdiff_t>(close), text.end(), ' ');
  for (std::size_t i = 0; i < close; ++i) {
    char& c = text[i];
    if (i <= open) {
      c = c == '\n' ? c : ' ';
    } else if (c == (nested ? ']' : ';')) {
      c = '\n';
      if (text[i + 1] == ',') text[i + 1] = ' ';
      if (text[i + 1] == '\n' || text.compare(i + 1, 2, " \n") == 0)
        c = ' ';  // Keeps line numbers.
    } else if (c == '[' || (nested && c == '\n' && text[i - 1] != ' ')) {
      c = ' ';
    }
  }
}

void check_row_width(const Table& table, const TableRow& row, std::size_t width) {
  // A row that is short only for its empty cells is refused at the first of them.
  if (row.cells.size() == width || (row.cells.size() < width && row.written_cells >= width)) return;
  table.refuse(row,
               fmt::format("the matrix is ragged: this row's length is {} and the others' is {}",
                           row.cells.size(), width));
}

/// The runs of lines with numbers, which blank lines, comments and titles part.
struct Blocks {
  std::vector<std::size_t> heights = {0};
  bool spaced = true;  ///< There is a blank line or a title in each break.
};

Blocks blocks_of(std::string_view text) {
  Blocks blocks;
  for (bool broken = false, spaced = false; !text.empty();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const bool comment = trim_blanks(line).substr(0, 1).find_first_of("#%/") == 0;
    if (comment || std::ranges::none_of(line, is_digit)) {
      broken = true, spaced = spaced || !comment;
      continue;
    }
    if (broken) blocks.heights.push_back(0), blocks.spaced = blocks.spaced && spaced;
    ++blocks.heights.back();
    broken = spaced = false;
  }
  return blocks;
}

/// lrs and other solvers keep a game as a line with its size, then a block for each player.
void refuse_blocks(const Table& table, std::string_view text, Notes& notes) {
  const std::span<const TableRow> rows = table.sample();
  const bool sized =
      rows[0].cells.size() == 2 && rows.size() > 2 &&
      table.any_number(rows[0], 1) == static_cast<double>(rows[1].cells.size()) &&
      2 * table.any_number(rows[0], 0) == static_cast<double>(table.least_rows() - 1);
  const auto [heights, spaced] =
      blocks_of(text.substr(rows[sized ? 1 : 0].raw.data() - text.data()));
  const bool octave = text.find("# name:") != text.rfind("# name:");
  constexpr std::string_view kAdvice =
      "save each matrix in a file of its own, with nothing but its costs and labels";
  const bool equal =
      heights.size() > 1 && std::ranges::count(heights, heights[0]) == std::ssize(heights);
  if (octave || (equal && spaced && (heights[0] > 1 || (sized && rows.size() == 3))) ||
      (sized && rows[1].cells.size() != 2)) {
    table.refuse(rows[0], fmt::format("this looks like {}{} matrices, one below the other; {}",
                                      sized ? "a size and then " : "",
                                      heights.size() > 2 ? "several" : "two", kAdvice));
  }
  if (heights.size() > 1 && std::ranges::min(heights) > 1) {
    notes.push_back(
        fmt::format("{}: its {} blocks of rows were read as one matrix; if they are several, {}",
                    table.source(), heights.size(), kAdvice));
  }
  if (sized) {
    notes.push_back(
        fmt::format("{}: line {} was read as costs; if it is a size above two matrices, {}",
                    table.source(), rows[0].line, kAdvice));
  }
}

void note_decimal_commas(const Table& table, const MatrixOptions& options, Notes& notes) {
  if (options.decimal_mark || table.decimal_mark() != ',') return;
  const auto could_be_pair = [](const TableCell& cell) {
    return is_text(cell) || cell.raw.find(',') != cell.raw.npos;
  };
  if (!std::ranges::all_of(table.sample().back().cells, could_be_pair)) return;
  notes.push_back(
      fmt::format("{}: commas were read as decimal marks; {}", table.source(), kPairsAdvice));
}

void note_totals(const std::vector<std::string>& labels, const std::string& source, Notes& notes) {
  if (labels.empty() ||
      !ColumnName(labels.back()).says({"total", "sum", "mean", "average"}, {"grand"}))
    return;
  notes.push_back(fmt::format("{}: {} was read as an action; remove it if it sums up the others",
                              source, excerpt(labels.back())));
}

}  // namespace

CostTable parse_cost_table(std::string text, const std::string& source,
                           const MatrixOptions& options, CostBudget& budget, Notes& notes) {
  unwrap_brackets(text);
  Table table(
      text, source,
      {options.decimal_mark, "pass --decimal point or --decimal comma", kInfinityAdvice, true});
  refuse_blocks(table, text, notes);
  note_decimal_commas(table, options, notes);
  MatrixLayout layout = find_matrix_layout(table, options, notes);
  const std::size_t first_cost = layout.row_labels ? 1 : 0;
  CostTable result{
      source, {}, {}, {{}, layout.first_row}, {std::move(layout.header), layout.first_column}};
  GrowingMatrix matrix;
  std::vector<std::string> remarks;
  std::vector<double> costs(layout.width - first_cost);
  const auto check_size = [&](std::size_t rows) {
    CostBudget(budget).spend(rows, costs.size(), source);
  };
  check_size(table.least_rows());
  while (const TableRow* row = table.next()) {
    check_row_width(table, *row, layout.width);
    check_size(matrix.rows() + 1);
    if (layout.row_labels) {
      result.rows.labels.push_back(row->cells[0].text());
    } else if (layout.width > 1 && is_text(row->cells[0])) {
      table.refuse(
          *row, 0,
          fmt::format("{} is not a number; if the first column holds labels, pass --labels rows",
                      excerpt(row->cells[0].raw)));
    } else if (result.columns.doubt > LabelDoubt::kSlight &&
               !counts_up({row->cells.data(), 1}, layout.first_index + matrix.rows())) {
      result.columns.doubt = LabelDoubt::kSlight;
    }
    for (std::size_t j = 0; j < costs.size(); ++j) costs[j] = table.number(*row, first_cost + j);
    matrix.add_row(costs);
    if (!row->remark.empty()) remarks.push_back(row->remark.text());
  }
  if (table.has_remarks()) {
    const bool labels =
        !layout.row_labels && std::ssize(std::set(remarks.begin(), remarks.end())) == matrix.rows();
    if (labels) result.rows.labels = std::move(remarks);
    notes.push_back(fmt::format("{}: the text to the right of the costs was {}", source,
                                labels ? "read as the rows' labels" : "left out"));
  }
  budget.spend(matrix.rows(), matrix.columns(), source);
  result.costs = matrix.finish();
  note_totals(result.rows.labels, source, notes);
  note_totals(result.columns.labels, source, notes);
  return result;
}

}  // namespace vecgame::detail
