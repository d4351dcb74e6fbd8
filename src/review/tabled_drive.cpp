#include <fmt/ranges.h>

#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "io/table/units.hpp"
#include "review/drive.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

/// The channels, and then the time.
constexpr std::size_t kTimeColumn = kChannels, kDriveColumns = kChannels + 1;
constexpr std::array<Quantity, kDriveColumns> kQuantities = {
    Quantity::kLength,  Quantity::kLength, Quantity::kAngle, Quantity::kSpeed,
    Quantity::kTurning, Quantity::kAngle,  Quantity::kSpeed, Quantity::kAcceleration,
    Quantity::kLength,  Quantity::kTime};

std::string_view column_name(std::size_t k) { return k == kTimeColumn ? "time" : kChannelNames[k]; }

struct DriveColumn {
  std::size_t index = 0;
  std::optional<double> unit;
};
using DriveColumns = std::array<std::optional<DriveColumn>, kDriveColumns>;

/// Which of ours a name is, with its unit.
std::optional<std::pair<std::size_t, std::optional<double>>> meaning_of(const ColumnName& name) {
  for (std::size_t k = 0; k < kDriveColumns; ++k) {
    ColumnName bare = name;
    const std::optional<double> unit = take_unit(bare, kQuantities[k]);
    const std::string letters = fmt::format("{}", fmt::join(bare.words, ""));
    std::string wanted(column_name(k));
    std::erase(wanted, '_');
    if (letters == wanted && bare.unit.empty()) return std::pair(k, unit);
  }
  return std::nullopt;
}

/// `--columns`: ours=theirs for some, or ours for each in order.
struct GivenNames {
  explicit GivenNames(std::string_view given) {
    for (std::size_t from = 0; !given.empty() && from <= given.size();) {
      const std::size_t comma = std::min(given.find(',', from), given.size());
      const std::string_view item = given.substr(from, comma - from);
      const std::size_t equals = std::min(item.find('='), item.size());
      ColumnName ours(trim_blanks(item.substr(0, equals))),
          theirs(trim_blanks(item.substr(std::min(equals + 1, item.size()))));
      if (!meaning_of(ours) && meaning_of(theirs)) std::swap(ours, theirs);
      if (!meaning_of(ours) && !(ours.words.empty() && equals == item.size())) {
        std::vector<std::string_view> known(kChannelNames.begin(), kChannelNames.end());
        known.insert(known.begin(), "time");
        throw InputError("--columns: " + unknown_name("column", ours.text, known));
      }
      if (from > 0 && in_order != (equals == item.size()))
        throw InputError("--columns: write each as in x=pose_x, or name all the columns in order");
      in_order = equals == item.size();
      pairs.emplace_back(std::move(ours), std::move(theirs));
      from = comma + 1;
    }
  }

  bool renames(const ColumnName& name) const {
    return std::ranges::any_of(pairs, [&](const auto& pair) { return is(pair.second, name); });
  }
  static bool is(const ColumnName& given, const ColumnName& name) {
    return !given.words.empty() && (given.text == name.text || given.words == name.words);
  }

  std::vector<std::pair<ColumnName, ColumnName>> pairs;
  bool in_order = false;
};

DriveColumns find_drive_columns(const Table& table, const GivenNames& given, std::size_t& width) {
  const std::optional<ColumnHeader> header = find_header(
      table, [&](const ColumnName& name) { return given.renames(name) || meaning_of(name); });
  std::vector<ColumnName> names = header ? header->names : std::vector<ColumnName>();
  width = std::max({table.width(), names.size(), given.in_order ? given.pairs.size() : 0});
  const TableRow& row = header ? header->row : table.sample()[0];
  if (given.in_order) {
    names.clear();
    for (const auto& [ours, theirs] : given.pairs) names.push_back(ours);
  }
  DriveColumns columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto meaning = given.renames(names[i]) ? std::nullopt : meaning_of(names[i]);
    if (!meaning) continue;
    if (columns[meaning->first])
      table.refuse(row, i, fmt::format("two columns are named {}", column_name(meaning->first)));
    columns[meaning->first] = {i, meaning->second};
  }
  for (std::size_t k = 0; !given.in_order && k < given.pairs.size(); ++k) {
    const ColumnName& theirs = given.pairs[k].second;
    const auto found = std::ranges::find_if(
        names, [&](const ColumnName& name) { return GivenNames::is(theirs, name); });
    if (found == names.end())
      table.refuse(row, fmt::format("--columns names {}, and no column is called that",
                                    excerpt(theirs.text)));
    const auto [channel, unit] = meaning_of(given.pairs[k].first).value();
    ColumnName bare = *found;
    columns[channel] = {static_cast<std::size_t>(found - names.begin()),
                        unit ? unit : take_unit(bare, kQuantities[channel])};
  }
  for (const std::size_t needed : {kTimeColumn, std::size_t{kPoseX}, std::size_t{kPoseY}}) {
    if (columns[needed]) continue;
    table.refuse(row,
                 fmt::format("no column is named {0}; say which it is, as in --columns {0}=NAME",
                             column_name(needed)));
  }
  return columns;
}

struct DriveRow {
  std::array<double, kDriveColumns> values;
  std::size_t line;

  double time() const { return values[kTimeColumn]; }
};

std::vector<DriveRow> read_drive_rows(Table& table, const DriveColumns& columns, std::size_t width,
                                      Notes& notes) {
  std::vector<DriveRow> rows;
  std::optional<TableRow> short_row;
  for_each_row(table, width, [&](const TableRow& row) {
    if (short_row) table.number(*short_row, table.width() - 1);
    if (row.written_cells < table.width() && !rows.empty()) return void(short_row = row);
    DriveRow read{{}, row.line};
    for (std::size_t k = 0; k < kDriveColumns; ++k) {
      const std::size_t i = columns[k] ? columns[k]->index : SIZE_MAX;
      const bool missing =
          i >= row.cells.size() || row.cells[i].empty() || marks_missing_number(row.cells[i].raw) ||
          (!std::isfinite(table.any_number(row, i)) && looks_numeric(row.cells[i].raw) &&
           !parse_number(row.cells[i].raw, table.decimal_mark() == '.' ? ',' : '.'));
      read.values[k] = missing ? NAN : table.number(row, i) * columns[k]->unit.value_or(1);
    }
    if (!std::isnan(read.time())) rows.push_back(read);
  });
  if (short_row)
    notes.push_back(fmt::format("line {} is cut short, and was left out", short_row->line));
  return rows;
}

/// Loggers stamp in seconds, or in some thousandth of them, and seldom say which.
double time_unit(const std::vector<DriveRow>& rows, bool stated, Drive& drive) {
  std::vector<double> steps;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    if (rows[k].time() > rows[k - 1].time()) steps.push_back(rows[k].time() - rows[k - 1].time());
  }
  const double step = quantile(std::move(steps), 0.5);
  for (const auto& [unit, name] : {std::pair(1.0, ""),
                                   {1e-3, "milliseconds"},
                                   {1e-6, "microseconds"},
                                   {1e-9, "nanoseconds"}}) {
    if (!(step * unit <= kLongestStep) || (unit < 1 && (stated || step < 2))) continue;
    if (unit < 1) drive.notes.push_back(fmt::format("its times were taken to be in {}", name));
    return unit;
  }
  throw InputError(fmt::format(
      "{}: its rows must be at most {} s apart, and {}; check that time is the right column",
      drive.name, kLongestStep,
      std::isnan(step) ? "its time never rises" : fmt::format("they are {:.3g} s apart", step)));
}

}  // namespace

Drive read_tabled_drive(std::string_view text, const std::string& source, std::string_view given) {
  Drive drive{source};
  Table table(text, source);
  std::size_t width = 0;
  const DriveColumns columns = find_drive_columns(table, GivenNames(given), width);
  std::vector<DriveRow> rows = read_drive_rows(table, columns, width, drive.notes);
  if (rows.size() > 1 && rows.back().time() < rows.front().time() &&
      std::ranges::is_sorted(rows, std::greater(), &DriveRow::time))
    std::ranges::reverse(rows);
  const double unit = time_unit(rows, columns[kTimeColumn]->unit.has_value(), drive);
  for (std::size_t k = 1; k < rows.size(); ++k) {
    if ((rows[k - 1].time() - rows[k].time()) * unit < 1) continue;
    throw InputError(fmt::format(
        "{}: line {}: the time goes back; sort the rows, or give each run a file of its own",
        source, rows[k].line));
  }
  std::ranges::stable_sort(rows, {}, &DriveRow::time);
  for (const DriveRow& row : rows) {
    for (std::size_t k = 0; k < kChannels; ++k)
      drive.channels[k].add((row.time() - rows[0].time()) * unit, row.values[k]);
  }
  return drive;
}

}  // namespace vecgame::detail
