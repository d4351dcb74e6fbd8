#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/characters.hpp"
#include "io/tracks/column_survey.hpp"

namespace vecgame::detail {
namespace {

enum class TrackField {
  kX,
  kY,
  kLongitude,
  kLatitude,
  kRight,
  kLeft,
  kWidth,
  kHalfWidth,
  kSpeed,
  kZ,
  kLeftX,
  kLeftY,
  kRightX,
  kRightY
};

constexpr std::string_view kTrackNameAdvice =
    "name the columns x, y, and either right and left or width, in the file or with --columns";

std::optional<TrackField> track_field_of(const ColumnName& name) {
  const ColumnName::Words place = {"pos",    "position", "coord", "coordinate", "ref",
                                   "center", "centre",   "line",  "centerline", "centreline",
                                   "c",      "point",    "world", "map",        "utm",
                                   "gps",    "track",    "pose",  "field",      "fix"};
  const ColumnName::Words side = {"w",    "width", "tr",       "track",    "road",  "lane",
                                  "half", "d",     "dist",     "distance", "to",    "side",
                                  "edge", "bound", "boundary", "border",   "margin"};
  const ColumnName::Words road = {"w", "width", "tr", "track", "road", "lane", "total", "full"};
  // ROS names a field by its whole path, as in /odom/pose/pose/position/x.
  const std::size_t words = name.words.size();
  const bool of_position =
      words > 2 && (name.words[words - 2] == "position" || name.words[words - 2] == "translation");
  if (of_position && name.words.back().size() == 1)
    return track_field_of(ColumnName(name.words.back()));
  const ColumnName::Words edge = {"x",      "y",    "edge", "bound", "boundary",
                                  "border", "wall", "side", "track", "pos"};
  if (name.mentions({"x", "y"})) {
    const bool x = name.mentions({"x"});
    if (name.says({"left", "l", "inner", "i", "inside"}, edge))
      return x ? TrackField::kLeftX : TrackField::kLeftY;
    if (name.says({"right", "r", "outer", "o", "outside"}, edge))
      return x ? TrackField::kRightX : TrackField::kRightY;
  }
  if (name.says({"z", "pz"}, place)) return TrackField::kZ;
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
    if (!scale && field != TrackField::kZ) {
      table.refuse(header.row, i,
                   fmt::format("{} has the wrong kind of unit; lengths are in metres, and degrees "
                               "go in columns named latitude and longitude",
                               excerpt(name.text)));
    }
    const auto [earlier, is_new] = fields.insert({*field, {i, scale.value_or(1)}});
    if (!is_new && field != TrackField::kZ) {
      table.refuse(
          header.row,
          fmt::format("the columns {} and {} mean the same; keep one, or pass --columns",
                      excerpt(header.names[earlier->second.index].text), excerpt(name.text)));
    }
  }
  return fields;
}

void use_one_width(TrackColumns& columns, TrackColumn column, double share) {
  columns.right = columns.left = TrackColumn{column.index, column.scale * share};
}

/// Sets aside the names that the numbers under them belie.
void doubt_names(const Table& table, const ColumnHeader& header, TrackFields& fields,
                 Notes& notes) {
  using enum TrackField;
  const bool bare_w =
      fields.contains(kWidth) && lower_case(header.names[fields[kWidth].index].text) == "w";
  if (fields.contains(kX) && fields.contains(kY) && fields.contains(kZ)) {
    const ColumnSurvey survey(table, {fields[kX].index, fields[kY].index, fields[kZ].index,
                                      bare_w ? fields[kWidth].index : SIZE_MAX});
    if (survey.is_rotation(2)) {
      notes.emplace_back("the columns z and w are a rotation, so w was not read as a width");
      fields.erase(kWidth);
      return;
    }
    if (const auto height = survey.misplaced_height(true)) {
      notes.push_back(
          fmt::format("{} hardly varies, so it was taken for the height, and z for the ground; "
                      "--columns says otherwise",
                      *height == 0 ? "x" : "y"));
      fields[*height == 0 ? kX : kY] = fields[kZ];
    }
  }
  if (bare_w && !fields.contains(kRight))
    notes.emplace_back("the column w was read as the total width");
}

void take_widths(const Table& table, const ColumnHeader& header, TrackFields& fields,
                 TrackColumns& columns) {
  const auto has = [&](TrackField field) { return fields.contains(field); };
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

ColumnHeader given_header(const Table& table, std::string_view given) {
  ColumnHeader header{table.sample()[0], {}};
  for (std::size_t from = 0; from <= given.size();) {
    const std::size_t comma = std::min(given.find(',', from), given.size());
    header.names.emplace_back(trim_blanks(given.substr(from, comma - from)));
    from = comma + 1;
  }
  if (header.names.size() > table.width()) {
    table.refuse(header.row, fmt::format("--columns has {} names, and the table only {} columns",
                                         header.names.size(), table.width()));
  }
  header.names.resize(
      std::max(table.width(), table.preamble().empty() ? 0 : table.preamble().back().cells.size()),
      ColumnName(""));
  return header;
}

bool is_track_name(const ColumnName& name) {
  const std::optional<TrackField> field = track_field_of(name);
  return field && field != TrackField::kZ;
}

}  // namespace

std::optional<ColumnHeader> find_track_header(Table& table, std::string_view given, Notes& notes) {
  if (auto header = find_header(table, is_track_name))
    return given.empty() ? header : given_header(table, given);
  if (has_pandas_header(table)) {
    notes.push_back(
        fmt::format("line {} was taken for pandas' default header", table.next()->line));
  }
  if (!given.empty()) return given_header(table, given);
  const TableRow* const above = table.preamble().empty() ? nullptr : &table.preamble().back();
  if (above == nullptr || above->cells.size() != table.width() || table.separator() == kBlanks)
    return std::nullopt;
  ColumnHeader header{*above, {}};
  for (const TableCell& cell : above->cells) header.names.emplace_back(cell.text());
  // One known name is enough to show that the order may be another.
  if (std::ranges::any_of(header.names, is_track_name)) return header;
  notes.push_back(fmt::format(
      "line {} names no column that is known, so they were read by position", above->line));
  return std::nullopt;
}

TrackColumns columns_by_name(const Table& table, const ColumnHeader& header, bool needs_widths,
                             bool may_guess, Notes& notes) {
  using enum TrackField;
  TrackFields fields = track_fields_in(table, header);
  if (may_guess) doubt_names(table, header, fields, notes);
  const auto point = [&](TrackField x, TrackField y) {
    return fields.contains(x) && fields.contains(y)
               ? std::optional(PointColumns{fields[x], fields[y]})
               : std::nullopt;
  };
  TrackColumns columns{
      .centre = point(kX, kY), .count = header.names.size(), .race_line = fields.contains(kSpeed)};
  if (const auto left = point(kLeftX, kLeftY), right = point(kRightX, kRightY); left && right) {
    columns.edges = {*left, *right};
    return columns;
  }
  constexpr std::array<std::pair<TrackField, const char*>, 4> kEdgeNames = {
      {{kLeftX, "left_x"}, {kLeftY, "left_y"}, {kRightX, "right_x"}, {kRightY, "right_y"}}};
  const auto named = [&](const auto& edge) { return fields.contains(edge.first); };
  if (!columns.centre && std::ranges::any_of(kEdgeNames, named)) {
    table.refuse(
        header.row,
        fmt::format("no column is named {}; two edges need left_x, left_y, right_x and right_y",
                    std::ranges::find_if_not(kEdgeNames, named)->second));
  }
  columns.geographic = !columns.centre;
  if (columns.geographic) columns.centre = point(kLongitude, kLatitude);
  if (!columns.centre) {
    const std::string_view missing = fields.contains(kX)           ? "y"
                                     : fields.contains(kLatitude)  ? "longitude"
                                     : fields.contains(kLongitude) ? "latitude"
                                                                   : "x";
    table.refuse(header.row, fmt::format("no column is named {}; {}", missing, kTrackNameAdvice));
  }
  const ColumnName& first = header.names[columns.centre->x.index];
  columns.logged = first.mentions({"field"}) ||
                   (first.words.size() > 2 && first.mentions({"position", "translation"}));
  if (needs_widths) take_widths(table, header, fields, columns);
  return columns;
}

}  // namespace vecgame::detail
