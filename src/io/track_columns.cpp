#include "io/track_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/table/columns.hpp"

namespace vecgame::detail {
namespace {

enum class TrackField { kX, kY, kLongitude, kLatitude, kRight, kLeft, kWidth, kHalfWidth, kSpeed };

constexpr std::string_view kTrackNameAdvice =
    "name the columns x, y, and either right and left or width";

std::optional<TrackField> track_field_of(const ColumnName& name) {
  const ColumnName::Words place = {"pos",    "position", "coord", "coordinate", "ref",
                                   "center", "centre",   "line",  "centerline", "centreline",
                                   "c",      "point",    "world", "map",        "utm",
                                   "gps",    "track",    "pose"};
  const ColumnName::Words side = {"w",    "width", "tr",       "track",    "road",  "lane",
                                  "half", "d",     "dist",     "distance", "to",    "side",
                                  "edge", "bound", "boundary", "border",   "margin"};
  const ColumnName::Words road = {"w", "width", "tr", "track", "road", "lane", "total", "full"};
  if (name.says({"x", "px", "cx", "xc", "east", "easting"}, place)) return TrackField::kX;
  if (name.says({"y", "py", "cy", "yc", "north", "northing"}, place)) return TrackField::kY;
  if (name.says({"lon", "lng", "long", "longitude"}, place)) return TrackField::kLongitude;
  if (name.says({"lat", "latitude"}, place)) return TrackField::kLatitude;
  const bool of_width = name.mentions({"w", "width", "d"});
  if (name.says({"right", "wr", "rightwidth", "widthright"}, side) ||
      (of_width && name.says({"r"}, side))) {
    return TrackField::kRight;
  }
  if (name.says({"left", "wl", "leftwidth", "widthleft"}, side) ||
      (of_width && name.says({"l"}, side))) {
    return TrackField::kLeft;
  }
  if (name.says({"half", "halfwidth"}, road)) return TrackField::kHalfWidth;
  if (name.says({"w", "width", "trackwidth"}, road)) return TrackField::kWidth;
  if (name.says({"vx"}, {"mps"})) return TrackField::kSpeed;
  return std::nullopt;
}

using TrackFields = std::map<TrackField, TrackColumn>;

TrackFields track_fields_in(const Table& table, const ColumnHeader& header) {
  TrackFields fields;
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    const ColumnName& name = header.names[i];
    const std::optional<TrackField> field = track_field_of(name);
    if (!field) continue;
    const bool angle = field == TrackField::kLongitude || field == TrackField::kLatitude;
    const std::optional<double> scale = angle ? radians_in(name.unit.empty() ? "deg" : name.unit)
                                              : metres_in(name.unit.empty() ? "m" : name.unit);
    if (!scale) {
      table.refuse(header.row, i,
                   fmt::format("{} has the wrong kind of unit; lengths are in metres, and degrees "
                               "go in columns named latitude and longitude",
                               excerpt(name.text)));
    }
    const auto [earlier, is_new] = fields.insert({*field, {i, *scale}});
    if (!is_new) {
      table.refuse(header.row, fmt::format("the columns {} and {} mean the same; keep one",
                                           excerpt(header.names[earlier->second.index].text),
                                           excerpt(name.text)));
    }
  }
  return fields;
}

void use_one_width(TrackColumns& columns, TrackColumn column, double share) {
  columns.right = columns.left = TrackColumn{column.index, column.scale * share};
}

TrackColumns track_columns_by_name(const Table& table, const ColumnHeader& header,
                                   bool needs_widths) {
  TrackFields fields = track_fields_in(table, header);
  const auto has = [&](TrackField field) { return fields.contains(field); };
  TrackColumns columns;
  columns.count = header.names.size();
  columns.geographic = !has(TrackField::kX) || !has(TrackField::kY);
  if (columns.geographic && (!has(TrackField::kLongitude) || !has(TrackField::kLatitude))) {
    const std::string_view missing = has(TrackField::kX)           ? "y"
                                     : has(TrackField::kLatitude)  ? "longitude"
                                     : has(TrackField::kLongitude) ? "latitude"
                                                                   : "x";
    table.refuse(header.row, fmt::format("no column is named {}; {}", missing, kTrackNameAdvice));
  }
  columns.x = fields[columns.geographic ? TrackField::kLongitude : TrackField::kX];
  columns.y = fields[columns.geographic ? TrackField::kLatitude : TrackField::kY];
  columns.race_line = has(TrackField::kSpeed);
  if (!needs_widths) return columns;
  if (has(TrackField::kRight) && has(TrackField::kLeft)) {
    columns.right = fields[TrackField::kRight];
    columns.left = fields[TrackField::kLeft];
  } else if (has(TrackField::kWidth)) {
    use_one_width(columns, fields[TrackField::kWidth], 0.5);
  } else if (has(TrackField::kHalfWidth)) {
    use_one_width(columns, fields[TrackField::kHalfWidth], 1);
  } else if (has(TrackField::kRight) || has(TrackField::kLeft)) {
    table.refuse(header.row, fmt::format("the width to the {} is missing; add it, or pass --width",
                                         has(TrackField::kRight) ? "left" : "right"));
  }
  return columns;
}

/// The "0,1,2,3" of a pandas frame without names, after an empty cell if the frame has its index.
bool has_pandas_header(const Table& table) {
  const std::span<const TableRow> rows = table.sample();
  const std::span<const TableCell> first = rows[0].cells;
  const std::size_t index = first[0].empty() ? 1 : 0;
  if (rows.size() < 2 || !counts_up(first.subspan(index))) return false;
  const auto whole = [](const TableCell& cell) {
    return cell.raw.find_first_of(".,") == std::string_view::npos;
  };
  // A short row such as "0,1,2" may well be a point, if the next is written in the same way.
  return first.size() >= 4 || index == 1 ||
         std::none_of(rows[1].cells.begin(), rows[1].cells.end(), whole);
}

/// The first rows of a track whose columns have no names.
struct UnnamedColumns {
  const Table& table;
  std::span<const TableRow> rows;
  std::size_t first;

  double at(std::size_t row, std::size_t column) const {
    return table.number(rows[row], first + column);
  }

  bool could_be_width(std::size_t column) const {
    bool any_width = false;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (at(i, column) < 0) return false;
      any_width = any_width || at(i, column) > 0;
    }
    return any_width;
  }

  /// Whether the first column numbers the points, or measures the way along the next two.
  bool begins_with_count() const {
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const double step = at(i, 0) - at(i - 1, 0);
      const double way = std::hypot(at(i, 1) - at(i - 1, 1), at(i, 2) - at(i - 1, 2));
      if (step != 1 && std::abs(step - way) > 0.02 * way) return false;
    }
    return true;
  }
};

TrackColumns track_columns_by_position(Table& table, bool needs_widths, Notes& notes) {
  const bool header = has_pandas_header(table);
  if (header)
    notes.push_back(
        fmt::format("line {} was taken for pandas' default header", table.next()->line));
  const std::size_t first = header && table.sample()[0].cells[0].empty() ? 1 : 0;
  const UnnamedColumns data{table, table.sample().subspan(header ? 1 : 0), first};
  const std::size_t count = table.width() - first;
  TrackColumns columns{{first}, {first + 1}, {}, {}, table.width()};
  const auto with_widths_from = [&](std::size_t column) {
    columns.right = {first + column};
    columns.left = {first + column + 1};
    return columns;
  };
  if (count == 7 && table.separator() == ';') {
    notes.emplace_back("the columns have no names, and were read as an F1TENTH race line's");
    return {{first + 1}, {first + 2}, {}, {}, table.width(), false, true};
  }
  const bool plain = count >= 2 && count <= 5 && (count < 5 || !data.begins_with_count());
  if (plain && (!needs_widths || count == 2 || (count == 3 && !data.could_be_width(2))))
    return columns;
  // After three numbers, an empty cell may be the second width.
  if (count == 3 && data.rows[0].written_cells != first + 4) {
    use_one_width(columns, {first + 2}, 0.5);
    notes.emplace_back("the third column has no name, and was read as the total width");
    return columns;
  }
  if (count == 4 && data.could_be_width(2)) return with_widths_from(2);
  if (plain && count == 5 && data.could_be_width(2) != data.could_be_width(4)) {
    notes.push_back(fmt::format("column {} has no name, and was left out as a height",
                                first + (data.could_be_width(2) ? 5 : 3)));
    return with_widths_from(data.could_be_width(2) ? 2 : 3);
  }
  table.refuse(data.rows[0],
               fmt::format("the columns have no names, and do not look like x, y and widths; {}",
                           kTrackNameAdvice));
}

}  // namespace

TrackColumns find_track_columns(Table& table, bool needs_widths, Notes& notes) {
  const auto known = [](const ColumnName& name) { return track_field_of(name).has_value(); };
  if (const auto header = find_header(table, known)) {
    return track_columns_by_name(table, *header, needs_widths);
  }
  const TableRow* const above = table.preamble().empty() ? nullptr : &table.preamble().back();
  if (above != nullptr && above->cells.size() == table.width() && table.separator() != kBlanks) {
    ColumnHeader header{*above, {}};
    for (const TableCell& cell : above->cells) header.names.emplace_back(cell.text());
    // One known name is enough to show that the order may be another.
    if (std::any_of(header.names.begin(), header.names.end(), known))
      return track_columns_by_name(table, header, needs_widths);
    notes.push_back(fmt::format(
        "line {} names no column that is known, so they were read by position", above->line));
  }
  return track_columns_by_position(table, needs_widths, notes);
}

TrackColumns find_race_line_columns(Table& table, Notes& notes) {
  const auto known = [](const ColumnName& name) { return track_field_of(name).has_value(); };
  const std::optional<ColumnHeader> header = find_header(table, known);
  if (!header && table.width() == 7) {
    notes.emplace_back(
        "the columns have no names, and were read as s, x, y, heading, curvature, speed and "
        "acceleration");
    return {.x = {1}, .y = {2}, .count = 7, .speed = TrackColumn{5}};
  }
  TrackColumns columns = find_track_columns(table, false, notes);
  if (columns.geographic)
    table.refuse(header ? header->row : table.sample()[0],
                 "a race line needs x and y, in the track's frame");
  if (!header) {
    const std::size_t further = columns.count - columns.y.index - 1;
    if (further > 1)
      table.refuse(table.sample()[0],
                   "the columns have no names; name them x, y and, if there is one, speed");
    if (further == 1) notes.emplace_back("the third column has no name, and was read as the speed");
    if (further == 1) columns.speed = {columns.y.index + 1};
    return columns;
  }
  const ColumnName::Words units = {"mps", "ms", "m",   "s",   "kmh",    "kph",
                                   "km",  "h",  "mph", "ref", "target", "max"};
  for (std::size_t i = 0; i < header->names.size() && !columns.speed; ++i) {
    const ColumnName& name = header->names[i];
    if (!name.says({"v", "vx", "vel", "velocity", "speed"}, units)) continue;
    columns.speed = {i, name.mentions({"kmh", "kph", "km"}) ? 1 / 3.6
                        : name.mentions({"mph"})            ? 0.44704
                                                            : 1};
  }
  if (!columns.speed && columns.count > 2)
    notes.emplace_back("no column is named speed, so the line's speeds are worked out");
  return columns;
}

}  // namespace vecgame::detail
