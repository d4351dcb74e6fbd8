#include "io/track_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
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

/// Moves past the "0,1,2,3" of a pandas frame without names. Returns 1 if an index column follows.
std::size_t skip_pandas_header(Table& table, Notes& notes) {
  const std::span<const TableRow> rows = table.sample();
  const std::span<const TableCell> first = rows[0].cells;
  const std::size_t index = first[0].empty() ? 1 : 0;
  if (rows.size() < 2 || !counts_up(first.subspan(index))) return 0;
  const auto whole = [](const TableCell& cell) {
    return cell.raw.find_first_of(".,") == std::string_view::npos;
  };
  // A short row such as "0,1,2" may well be a point, if the next is written in the same way.
  if (first.size() < 4 && index == 0 &&
      std::any_of(rows[1].cells.begin(), rows[1].cells.end(), whole)) {
    return 0;
  }
  notes.push_back(fmt::format("line {} was taken for pandas' default header", table.next()->line));
  return index;
}

TrackColumns track_columns_by_position(Table& table, bool needs_widths, Notes& notes) {
  const std::size_t first = skip_pandas_header(table, notes);
  const std::span<const TableRow> rows = table.sample().subspan(table.sample().size() > 1 ? 1 : 0);
  const auto could_be_width = [&](std::size_t column) {
    const auto positive = [&](const TableRow& row) {
      return table.number(row, first + column) > 0;
    };
    return std::all_of(rows.begin(), rows.end(), positive);
  };
  TrackColumns columns{{first}, {first + 1}};
  columns.count = table.width();
  const std::size_t count = table.width() - first;
  const auto use_widths_from = [&](std::size_t column) {
    columns.right = {first + column};
    columns.left = {first + column + 1};
  };
  if (count == 7 && table.separator() == ';') {
    columns = {{first + 1}, {first + 2}, {}, {}, table.width(), false, true};
    notes.emplace_back("the columns have no names, and were read as an F1TENTH race line's");
  } else if (count == 4) {
    use_widths_from(2);
  } else if (count == 3) {
    if (needs_widths && could_be_width(2)) {
      use_one_width(columns, {first + 2}, 0.5);
      notes.emplace_back("the third column has no name, and was read as the total width");
    }
  } else if (count == 5 && could_be_width(3) && could_be_width(2) != could_be_width(4)) {
    use_widths_from(could_be_width(2) ? 2 : 3);
    notes.push_back(fmt::format("column {} has no name, and was left out as a height",
                                first + (could_be_width(2) ? 5 : 3)));
  } else if (count != 2) {
    table.refuse(table.sample()[0],
                 fmt::format("cannot tell what {} column{} without names hold; {}", count,
                             count == 1 ? "" : "s", kTrackNameAdvice));
  }
  return columns;
}

}  // namespace

TrackColumns find_track_columns(Table& table, bool needs_widths, Notes& notes) {
  const auto known = [](const ColumnName& name) { return track_field_of(name).has_value(); };
  if (const auto header = find_header(table, known)) {
    return track_columns_by_name(table, *header, needs_widths);
  }
  if (!table.preamble().empty() && table.preamble().back().cells.size() == table.width()) {
    notes.push_back(
        fmt::format("line {} names no column that is known, so they were read by position",
                    table.preamble().back().line));
  }
  return track_columns_by_position(table, needs_widths, notes);
}

}  // namespace vecgame::detail
