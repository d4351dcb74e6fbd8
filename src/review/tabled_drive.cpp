#include <fmt/ranges.h>

#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "io/table/units.hpp"
#include "review/table_times.hpp"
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
struct DriveColumns : std::array<std::optional<DriveColumn>, kDriveColumns> {
  /// Those that tell one car, or one race, from another: each with its name.
  std::vector<std::pair<std::size_t, std::string>> labels;
};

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
    return std::ranges::any_of(pairs, [&](const auto& pair) { return is(pair, name); });
  }
  /// With or without its unit.
  static bool is(const std::pair<ColumnName, ColumnName>& pair, ColumnName name) {
    const auto& [ours, given] = pair;
    if (given.words.empty()) return false;
    if (given.text == name.text || given.words == name.words) return true;
    return take_unit(name, kQuantities[meaning_of(ours).value().first]) &&
           given.words == name.words;
  }

  std::vector<std::pair<ColumnName, ColumnName>> pairs;
  bool in_order = false;
};

/// The first half of a ROS stamp, as in "header.stamp.sec".
bool is_seconds(const ColumnName& name) {
  return name.says({"sec", "secs"}, {"header", "stamp", "field"});
}

DriveColumns find_drive_columns(const Table& table, const GivenNames& given, std::size_t& width) {
  const std::optional<ColumnHeader> header = find_header(
      table,
      [&](const ColumnName& name) {
        return given.renames(name) || meaning_of(name) || is_seconds(name);
      },
      1);
  std::vector<ColumnName> names = header ? header->names : std::vector<ColumnName>();
  width = std::max({table.width(), names.size(), given.in_order ? given.pairs.size() : 0});
  const TableRow& row = header ? header->row : table.sample()[0];
  DriveColumns columns{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].says({"car", "vehicle", "agent", "robot", "driver", "race"}, {"id", "name"}))
      columns.labels.emplace_back(i, names[i].text);
  }
  if (given.in_order) {
    names.clear();
    for (const auto& [ours, theirs] : given.pairs) names.push_back(ours);
  }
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
        names, [&](const ColumnName& name) { return GivenNames::is(given.pairs[k], name); });
    if (found == names.end())
      table.refuse(row, fmt::format("--columns names {}, and no column is called that",
                                    excerpt(theirs.text)));
    const auto [channel, unit] = meaning_of(given.pairs[k].first).value();
    ColumnName bare = *found;
    columns[channel] = {static_cast<std::size_t>(found - names.begin()),
                        unit ? unit : take_unit(bare, kQuantities[channel])};
  }
  if (const auto seconds = std::ranges::find_if(names, is_seconds);
      !columns[kTimeColumn] && seconds != names.end())
    columns[kTimeColumn] = {static_cast<std::size_t>(seconds - names.begin()), 1};
  std::vector<std::string_view> missing;
  for (const std::size_t needed : {kTimeColumn, std::size_t{kPoseX}, std::size_t{kPoseY}}) {
    if (!columns[needed]) missing.push_back(column_name(needed));
  }
  if (missing.empty()) return columns;
  table.refuse(row, fmt::format("no column is named {}; say which is, as in --columns {}=NAME",
                                fmt::join(missing, " or "), fmt::join(missing, "=NAME,")));
}

struct DriveRow {
  std::array<double, kChannels> values;
  TimeCells cells;
  std::size_t line;
  double time = 0;
};

/// NaN where it is missing.
double reading_in(const Table& table, const TableRow& row,
                  const std::optional<DriveColumn>& column) {
  const std::size_t i = column ? column->index : SIZE_MAX;
  const bool missing =
      (i < row.cells.size() && std::isnan(parse_plain_number(row.cells[i].raw).value_or(0))) ||
      i >= row.cells.size() || row.cells[i].empty() || marks_missing_number(row.cells[i].raw) ||
      (!std::isfinite(table.any_number(row, i)) && looks_numeric(row.cells[i].raw) &&
       !parse_number(row.cells[i].raw, table.decimal_mark() == '.' ? ',' : '.'));
  return missing ? NAN : table.number(row, i) * column->unit.value_or(1);
}

TimeCells time_in(const Table& table, const TableRow& row, const DriveColumn& column) {
  const std::size_t i = column.index;
  if (const auto time = i < row.cells.size() ? time_of_day(row.cells[i].raw) : std::nullopt)
    return {NAN, *time, NAN, true};
  const auto beside = [&](std::size_t k) {
    return k < row.cells.size() ? table.any_number(row, k) : NAN;
  };
  return {beside(i - 1), reading_in(table, row, column), beside(i + 1)};
}

/// Of several cars or races, it keeps the first row's.
std::vector<DriveRow> read_drive_rows(Table& table, const DriveColumns& columns, std::size_t width,
                                      Notes& notes) {
  std::vector<DriveRow> rows;
  std::optional<TableRow> short_row;
  std::vector<std::string> first_labels, labels;
  bool has_others = false;
  for_each_row(table, width, [&](const TableRow& row) {
    if (short_row) table.number(*short_row, table.width() - 1);
    if (row.written_cells < table.width() && !rows.empty()) return void(short_row = row);
    labels.clear();
    for (const auto& [i, name] : columns.labels)
      labels.push_back(
          fmt::format("{} is {}", name, excerpt(i < row.cells.size() ? row.cells[i].raw : "")));
    if (rows.empty()) first_labels = labels;
    if (labels != first_labels) return void(has_others = true);
    DriveRow read{{}, time_in(table, row, columns[kTimeColumn].value()), row.line};
    for (std::size_t k = 0; k < kChannels; ++k) read.values[k] = reading_in(table, row, columns[k]);
    if (!std::isnan(read.cells.time)) rows.push_back(read);
  });
  if (has_others) {
    const std::string kept =
        fmt::format("it holds several cars or races, and only the rows whose {} were read",
                    fmt::join(first_labels, " and whose "));
    if (rows.size() < 2)
      throw InputError(fmt::format("{}: {}, which are too few", table.source(), kept));
    notes.push_back(kept);
  }
  if (short_row)
    notes.push_back(fmt::format("line {} is cut short, and was left out", short_row->line));
  return rows;
}

/// Rows may be a little out of order, or share a time, but one car is in one place at a time.
void put_in_order(std::vector<DriveRow>& rows, const std::string& source) {
  constexpr double kLatestRow = 0.5, kApart = 0.3;  // Seconds, and metres.
  if (std::ranges::is_sorted(rows, std::greater(), &DriveRow::time)) std::ranges::reverse(rows);
  std::size_t elsewhere = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const auto moved = [&](Channel channel) {
      return rows[k].values[channel] - rows[k - 1].values[channel];
    };
    elsewhere +=
        rows[k].time == rows[k - 1].time && std::hypot(moved(kPoseX), moved(kPoseY)) > kApart;
    if (rows[k - 1].time - rows[k].time < kLatestRow) continue;
    throw InputError(
        fmt::format("{}: line {}: the time goes back; sort the rows, or give each run and car a "
                    "file of its own",
                    source, rows[k].line));
  }
  if (10 * elsewhere > rows.size())
    throw InputError(source +
                     ": it has several places for one time, as of several cars; keep the rows of "
                     "one, or name their column car");
  std::ranges::stable_sort(rows, {}, &DriveRow::time);
}

}  // namespace

Drive read_tabled_drive(std::string_view text, const std::string& source, std::string_view given) {
  Drive drive{source};
  Table table(text, source);
  std::size_t width = 0;
  const DriveColumns columns = find_drive_columns(table, GivenNames(given), width);
  std::vector<DriveRow> rows = read_drive_rows(table, columns, width, drive.notes);
  std::vector<TimeCells> cells(rows.size());
  std::ranges::transform(rows, cells.begin(), &DriveRow::cells);
  const std::vector<double> times =
      seconds_of(cells, columns[kTimeColumn]->unit.has_value(), drive);
  for (std::size_t k = 0; k < rows.size(); ++k) rows[k].time = times[k];
  put_in_order(rows, source);
  for (const DriveRow& row : rows) {
    for (std::size_t k = 0; k < kChannels; ++k)
      drive.channels[k].add(row.time - rows[0].time, row.values[k]);
  }
  return drive;
}

}  // namespace vecgame::detail
