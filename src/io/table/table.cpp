#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// Room for labels and a margin beside the widest matrix.
constexpr std::size_t kMaxRowCells = kMaxFileActions + 100;
constexpr std::size_t kOpeningRows = 100;
constexpr std::size_t kOpeningCells = 500'000;

/// A first line such as "sep=;" is how Excel is told the separator.
char separator_of(std::string_view text, const TableOptions& options) {
  const bool declared = text.size() > 5 && text.starts_with("sep=") && text[5] == '\n';
  if (declared && text.substr(4, 1).find_first_of(",;|\t") == 0) return text[4];
  return detect_separator(text, options.decimal_mark == ',');
}

struct RowShape {
  std::size_t width = 0;
  std::size_t numbers = 0;
  std::size_t texts = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): it mistakes the 0 that an ordering is compared with.
  auto operator<=>(const RowShape&) const = default;
};

RowShape shape_of(const TableRow& row) {
  RowShape shape{row.cells.size()};
  for (const TableCell& cell : row.cells) {
    if (!cell.empty()) ++(is_text(cell) ? shape.texts : shape.numbers);
  }
  return shape;
}

bool has_numbers(const TableRow& row) {
  const auto numeric = [](const TableCell& cell) { return looks_numeric(cell.raw); };
  return !row.comment && std::any_of(row.cells.begin(), row.cells.end(), numeric);
}

/// The commonest shape among the rows with numbers. Titles come first, so ties go to the later,
/// unless that is only the earlier with its last cells left empty.
RowShape usual_shape(const std::vector<TableRow>& rows) {
  std::map<RowShape, int> counts;
  RowShape usual;
  for (const TableRow& row : rows) {
    if (!has_numbers(row)) continue;
    const RowShape shape = shape_of(row);
    const bool lacks_last_cells =
        shape.width < usual.width && row.written_cells == usual.width && usual.texts <= shape.texts;
    if (++counts[shape] >= counts[usual] + (lacks_last_cells ? 1 : 0)) usual = shape;
  }
  return usual;
}

/// A damaged row of numbers must not pass for a title, or it would vanish without a word.
bool is_data(const TableRow& row, const RowShape& usual) {
  if (!has_numbers(row)) return false;
  const RowShape shape = shape_of(row);
  if (shape.texts <= usual.texts) return true;
  const bool fits = shape.width == usual.width || !is_text(row.cells[0]);
  return fits && shape.numbers >= shape.texts - usual.texts;
}

std::size_t leading_empty_cells(const TableRow& row) {
  std::size_t count = 0;
  while (count + 1 < row.cells.size() && row.cells[count].empty()) ++count;
  return count;
}

}  // namespace

bool is_text(const TableCell& cell) { return !cell.empty() && !looks_numeric(cell.raw); }

bool counts_up(std::span<const TableCell> cells, std::size_t first) {
  const auto is_next = [&](const TableCell& cell) { return cell.raw == std::to_string(first++); };
  return !cells.empty() && std::all_of(cells.begin(), cells.end(), is_next);
}

Table::Table(std::string_view text, std::string source, const TableOptions& options)
    : text_(text),
      source_(std::move(source)),
      infinity_advice_(options.infinity_advice),
      separator_(separator_of(text, options)),
      reader_(text, separator_, kMaxRowCells) {
  divide(read_opening());
  decimal_mark_ =
      options.decimal_mark ? *options.decimal_mark : detect_decimal_mark(options.decimal_advice);
  remove_margin();
  if (options.remarks) find_remarks();
}

void Table::find_remarks() {
  std::size_t numbers_end = 0, widest = 0;
  for (const TableRow& row : sample_) {
    const auto last = std::find_if(row.cells.rbegin(), row.cells.rend(),
                                   [](const TableCell& cell) { return looks_numeric(cell.raw); });
    numbers_end = std::max<std::size_t>(numbers_end, row.cells.rend() - last);
    widest = std::max(widest, row.cells.size());
  }
  has_remarks_ = sample_.size() > 1 && widest > numbers_end;
  // Text that begins as a number does is more likely a cost that was mistyped.
  for (const TableRow& row : sample_) {
    if (row.cells.size() <= numbers_end || row.cells[numbers_end].empty()) continue;
    has_remarks_ = has_remarks_ && row.cells[numbers_end].raw.find_first_of("0123456789+-.") != 0;
  }
  if (!has_remarks_) return;
  width_ = numbers_end;
  for (TableRow& row : sample_) set_remark_aside(row);
  if (!preamble_.empty()) set_remark_aside(preamble_.back());
}

void Table::set_remark_aside(TableRow& row) const {
  row.remark = row.cells.size() > width_ ? row.cells[width_] : TableCell();
  if (looks_numeric(row.remark.raw)) return;
  row.cells.resize(std::min(row.cells.size(), width_));
  row.written_cells = std::min(row.written_cells, width_);
}

bool Table::read_row(TableRow& row) {
  if (!reader_.next(row)) return false;
  if (row.written_cells > kMaxRowCells && !row.comment) {
    refuse(row, fmt::format("too many columns; the limit is {}", kMaxFileActions));
  }
  return true;
}

std::vector<TableRow> Table::read_opening() {
  std::vector<TableRow> rows;
  std::size_t cells = 0;
  std::size_t since_numbers = 0;
  TableRow row;
  while (since_numbers < kOpeningRows && cells < kOpeningCells && read_row(row)) {
    if (since_numbers > 0 || has_numbers(row)) {
      ++since_numbers;
      cells += row.cells.size();
    } else if (rows.size() == 2 * kOpeningRows) {
      rows.erase(rows.begin(), rows.begin() + kOpeningRows);
    }
    rows.push_back(row);
  }
  if (since_numbers > 0) return rows;
  if (rows.empty()) throw InputError(fmt::format("{}: the file is empty", source_));
  refuse(rows.back(),
         fmt::format("the file ends with {}, and has no row of numbers", excerpt(rows.back().raw)));
}

void Table::divide(std::vector<TableRow> opening) {
  const RowShape usual = usual_shape(opening);
  width_ = usual.width;
  std::size_t first = 0;
  for (std::size_t i = 0; opening[i].comment || shape_of(opening[i]) != usual; ++i) {
    // Above a row of names, even "Run 3" is a title.
    const bool names = !has_numbers(opening[i]) && opening[i].cells.size() + 1 >= width_;
    if (names && !opening[i].comment && is_text(opening[first].cells[0])) first = i + 1;
    if (first == i && !is_data(opening[i], usual)) ++first;
  }
  labelled_ = usual.texts > 0 && is_text(opening[first].cells[0]);
  for (std::size_t i = 0; i < opening.size(); ++i) {
    if (opening[i].comment) check_comment(opening[i]);
    if (i < first)
      preamble_.push_back(std::move(opening[i]));
    else if (!opening[i].comment)
      sample_.push_back(std::move(opening[i]));
  }
}

void Table::remove_margin() {
  margin_ = width_ - 1;
  for (const TableRow& row : sample_) margin_ = std::min(margin_, leading_empty_cells(row));
  if (!preamble_.empty() && !preamble_.back().comment && preamble_.back().cells.size() >= width_) {
    margin_ = std::min(margin_, leading_empty_cells(preamble_.back()));
  }
  width_ -= margin_;
  for (TableRow& row : sample_) indent(row);
  for (TableRow& row : preamble_) {
    if (leading_empty_cells(row) >= margin_) indent(row);
  }
}

void Table::indent(TableRow& row) const {
  if (leading_empty_cells(row) < margin_) refuse(row, "it begins to the left of the rows above");
  row.cells.erase(row.cells.begin(), row.cells.begin() + static_cast<std::ptrdiff_t>(margin_));
  row.written_cells -= margin_;
}

void Table::check_comment(const TableRow& row) const {
  if (!labelled_ || row.cells.size() != width_ || row.cells.size() < 2) return;
  if (row.raw.starts_with(' ') || row.cells[0].empty() || is_text(row.cells[1])) return;
  refuse(row,
         "cannot tell a comment from a row whose label begins with # or %; put the label in "
         "quotes, or a space after the comment's mark");
}

/// The first number that makes sense under only one mark decides. "1,234" does under both.
char Table::detect_decimal_mark(std::string_view advice) const {
  const bool may_hold_commas = text_.find(separator_ == ',' ? '"' : ',') != std::string_view::npos;
  if (separator_ != ';' && !may_hold_commas) return '.';
  struct Doubt {
    TableRow row;
    std::size_t column = 0;
  };
  std::optional<Doubt> comma, point;
  bool whole_numbers = false;
  RowReader reader(text_, separator_, kMaxRowCells);
  for (TableRow row; reader.next(row);) {
    if (row.comment || row.line < sample_[0].line) continue;
    for (std::size_t i = labelled_ ? 1 : 0; i < row.cells.size(); ++i) {
      const std::string_view cell = row.cells[i].raw;
      const std::size_t mark = cell.find_first_of(".,");
      whole_numbers = whole_numbers || (mark == std::string_view::npos && !cell.empty());
      if (mark == std::string_view::npos) continue;
      const bool with_point = parse_number(cell, '.').has_value();
      if (with_point != parse_number(cell, ',').has_value()) return with_point ? '.' : ',';
      std::optional<Doubt>& doubt = cell[mark] == ',' ? comma : point;
      if (with_point && !doubt) doubt = Doubt{row, i};
    }
  }
  // Semicolons come from the languages that write a decimal comma and 1.234 for thousands.
  if (separator_ == ';' && !point) return ',';
  if (!comma && !(separator_ == ';' && whole_numbers)) return '.';
  const Doubt& doubt = comma ? *comma : *point;
  refuse(doubt.row, doubt.column,
         fmt::format("cannot tell whether {} has decimals or thousands; {}",
                     excerpt(doubt.row.cells[doubt.column].raw), advice));
}

std::size_t Table::least_rows() const {
  std::size_t rows = 0;
  std::string_view rest = text_.substr(sample_[0].raw.data() - text_.data());
  while (!rest.empty()) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    const auto first = std::find_if(line.begin(), line.end(), [](char c) {
      return is_digit(c) || c == '#' || c == '%' || c == '/';
    });
    if (first != line.end() && is_digit(*first)) ++rows;
  }
  return rows;
}

const TableRow* Table::next() {
  if (rows_given_ < sample_.size()) return &sample_[rows_given_++];
  while (read_row(current_)) {
    if (current_.comment) {
      check_comment(current_);
      continue;
    }
    if (margin_ > 0) indent(current_);
    if (has_remarks_) set_remark_aside(current_);
    return &current_;
  }
  return nullptr;
}

double Table::number(const TableRow& row, std::size_t column) const {
  if (column >= row.written_cells) {
    refuse(row, fmt::format("it has {} of the table's {} columns", row.cells.size(), width_));
  }
  const std::string_view text = column < row.cells.size() ? row.cells[column].raw : "";
  const std::optional<double> number = parse_number(text, decimal_mark_);
  if (!number || !std::isfinite(*number)) refuse(row, column, why_no_number(text));
  return *number;
}

double Table::any_number(const TableRow& row, std::size_t column) const {
  return column < row.cells.size()
             ? parse_number(row.cells[column].raw, decimal_mark_).value_or(NAN)
             : NAN;
}

std::string Table::why_no_number(std::string_view text) const {
  if (text.empty()) return "the cell is empty; write 0 if that is meant";
  const std::optional<double> number = parse_number(text, decimal_mark_);
  if (number && std::isinf(*number))
    return fmt::format("{} is infinite; {}", excerpt(text), infinity_advice_);
  if (number) return fmt::format("{} is not a number (NaN)", excerpt(text));
  if (parse_number(text, decimal_mark_ == '.' ? ',' : '.')) {
    return fmt::format("{} does not have the decimal {} of the table's other numbers",
                       excerpt(text), decimal_mark_ == '.' ? "point" : "comma");
  }
  return fmt::format("{} is not a number", excerpt(text));
}

void Table::refuse(const TableRow& row, std::string_view cause) const {
  throw InputError(fmt::format("{}: line {}: {}", source_, row.line, cause));
}

void Table::refuse(const TableRow& row, std::size_t column, std::string_view cause) const {
  throw InputError(
      fmt::format("{}: line {}, column {}: {}", source_, row.line, margin_ + column + 1, cause));
}

}  // namespace vecgame::detail
