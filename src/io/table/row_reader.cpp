#include "io/table/row_reader.hpp"

#include <algorithm>

#include "io/characters.hpp"
#include "io/table/number_text.hpp"

namespace vecgame::detail {
namespace {

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }

/// The length of the mark that makes this line a comment, or 0.
std::size_t comment_mark_length(std::string_view line) {
  if (line.starts_with("//")) return 2;
  if (line.starts_with("```")) return line.size();  // The fence around text pasted from Markdown.
  if (!line.starts_with('#') && !line.starts_with('%')) return 0;
  if (marks_missing_number(line.substr(0, line.find_first_of(",;| \t")))) return 0;
  return std::min(line.find_first_not_of(line[0]), line.size());
}

/// Several numbers in one cell show that the separator is the wrong one.
bool holds_several_numbers(const TableCell& cell) {
  return !cell.quoted && cell.raw.find_first_of(" \t,;|") != std::string_view::npos &&
         cell.raw.find_first_not_of("0123456789+-.eE \t,;|\"") == std::string_view::npos;
}

/// How well a separator explains one line, from 0 to 3.
int separator_score(std::string_view line, char separator, bool comma_is_decimal) {
  TableRow row;
  if (!RowReader(line, separator, line.size()).next(row)) return 0;
  bool numbers = false;
  bool clean = true;
  for (const TableCell& cell : row.cells) {
    const bool lone_comma = row.cells.size() == 1 && !cell.quoted && !comma_is_decimal &&
                            cell.raw.find(',') != std::string_view::npos;
    const bool numeric = !lone_comma && looks_numeric(cell.raw);
    numbers = numbers || numeric;
    clean = clean && (numeric || !holds_several_numbers(cell));
  }
  if (!numbers) return 0;
  return !clean ? 1 : row.cells.size() == 1 ? 2 : 3;
}

}  // namespace

std::string TableCell::text() const {
  if (!quoted && raw.size() >= 2 && raw.front() == '\'' && raw.back() == '\'') {
    return std::string(raw.substr(1, raw.size() - 2));
  }
  std::string text;
  for (std::size_t i = 0; i < raw.size(); i += quoted && raw[i] == '"' ? 2 : 1) text += raw[i];
  return text;
}

bool RowReader::next(TableRow& row) {
  while (!rest_.empty()) {
    row.line = ++line_;
    row.raw = trim_blanks(first_line(rest_));
    const std::size_t mark = comment_mark_length(row.raw);
    row.comment = mark > 0 || row.raw.starts_with("\"# ");
    row.raw.remove_prefix(mark);
    std::string_view comment = row.raw;  // Split on its own, so a stray quote ends with its line.
    split(row.comment ? comment : rest_, row);
    rest_.remove_prefix(std::min(first_line(rest_).size() + 1, rest_.size()));

    // pandas writes a missing number in a single column as "".
    const bool missing = row.raw == "\"\"";
    row.written_cells = row.cells.size();
    while (!missing && !row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (!row.cells.empty()) return true;
  }
  return false;
}

void RowReader::split(std::string_view& text, TableRow& row) {
  row.cells.clear();
  while (row.cells.size() <= max_cells_) {
    skip_blanks(text);
    TableCell cell;
    if (!text.starts_with('"') || !take_quoted(text, cell)) cell = take_plain(text);
    row.cells.push_back(cell);
    if (separator_ != kBlanks) {
      if (!text.starts_with(separator_)) break;
      text.remove_prefix(1);
    } else if (text.empty() || text[0] == '\n' || text[0] == '#') {
      break;
    }
  }
  // MATLAB ends each row of a matrix with a semicolon.
  const auto filled = [](const TableCell& cell) { return !cell.empty(); };
  const auto last = std::find_if(row.cells.rbegin(), row.cells.rend(), filled);
  if (last != row.cells.rend() && !last->quoted && last->raw.ends_with(';')) {
    last->raw = trim_blanks(last->raw.substr(0, last->raw.size() - 1));
  }
}

/// False if the quote does not enclose the whole cell, as in a title that begins with a quotation.
bool RowReader::take_quoted(std::string_view& text, TableCell& cell) {
  std::size_t close = text.find('"', 1);
  while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) {
    close = text.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  std::string_view after = text.substr(close + 1);
  if (separator_ != kBlanks) skip_blanks(after);
  const bool blank = separator_ == kBlanks && after.starts_with('\t');
  if (!after.empty() && after[0] != '\n' && after[0] != separator_ && !blank) return false;
  const std::string_view inside = text.substr(1, close - 1);
  line_ += std::count(inside.begin(), inside.end(), '\n');
  cell = {trim_blanks(inside), true};
  text = after;
  return true;
}

/// Stops at the separator, at the line's end, or at a remark after a number, as in "3 # why".
TableCell RowReader::take_plain(std::string_view& text) const {
  const char also = separator_ == kBlanks ? '\t' : separator_;
  std::size_t end = 0;
  while (end < text.size() && text[end] != separator_ && text[end] != also && text[end] != '\n') {
    ++end;
  }
  if (const std::size_t mark = text.substr(0, end).find('#'); mark != std::string_view::npos) {
    const bool remark = mark == 0 ? separator_ == kBlanks : looks_numeric(text.substr(0, mark));
    if (remark && text.substr(mark).starts_with("# ")) end = mark;
  }
  const std::string_view raw = text.substr(0, end);
  text.remove_prefix(end);
  return {!raw.empty() && is_digit(raw.back()) ? raw : trim_blanks(raw)};
}

void RowReader::skip_blanks(std::string_view& text) const {
  while (!text.empty() && !is_digit(text[0]) && (text[0] != '\t' || separator_ != '\t')) {
    const Character next = first_character(text);
    if (!is_blank(next.code)) return;
    text.remove_prefix(next.bytes);
  }
}

char detect_separator(std::string_view text, bool comma_is_decimal) {
  constexpr std::size_t kSampleLines = 200;
  constexpr std::size_t kSampleLineBytes = 400;
  std::vector<std::string_view> lines;
  while (!text.empty() && lines.size() < kSampleLines) {
    const std::string_view line = first_line(text);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const std::string_view content = trim_blanks(line);
    if (!content.empty() && comment_mark_length(content) == 0) {
      lines.push_back(line.substr(0, kSampleLineBytes));
    }
  }
  char best = ',';
  int best_score = 0;
  for (const char separator : {'\t', ';', '|', ',', kBlanks}) {
    int score = 0;
    for (const std::string_view line : lines) {
      score += separator_score(line, separator, comma_is_decimal);
    }
    // Under a decimal comma, only quotes let a comma be the separator too.
    const bool quotes = !lines.empty() && lines.back().find('"') != std::string_view::npos;
    if (separator == ',' && comma_is_decimal && !quotes) continue;
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

}  // namespace vecgame::detail
