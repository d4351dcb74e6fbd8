#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "io/tracks/reading.hpp"
#include "io/tracks/track_columns.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {

namespace {

double length_in(const Table& table, const TableRow& row, TrackColumn column) {
  const double metres = table.number(row, column.index) * column.scale;
  if (std::abs(metres) > 1e9)
    table.refuse(row, column.index, "it is not a usable length: the limit is 1e9 m");
  return metres;
}

Point point_in(const Table& table, const TableRow& row, const PointColumns& columns) {
  return {length_in(table, row, columns.x), length_in(table, row, columns.y)};
}

Reading read_centre_line(Table& table, const TrackColumns& columns) {
  using enum Reading::Widths;
  Reading reading{.widths = columns.right       ? kGiven
                            : columns.race_line ? kOfRaceLine
                            : columns.logged    ? kUnknowable
                                                : kMissing,
                  .geographic = columns.geographic};
  const PointColumns& centre = columns.centre.value();
  for_each_row(table, columns.count, [&](const TableRow& row) {
    const auto width = [&](const std::optional<TrackColumn>& column) {
      const double metres = column ? length_in(table, row, *column) : 0;
      if (column && metres < 0) table.refuse(row, column->index, "a width cannot be negative");
      return metres;
    };
    const Point at = point_in(table, row, centre);
    if (columns.geographic && std::abs(at.y) > std::numbers::pi / 2) {
      table.refuse(row, centre.y.index, "a latitude lies between -90 and 90 degrees");
    }
    if (columns.geographic && std::abs(at.x) > 2 * std::numbers::pi) {
      table.refuse(row, centre.x.index, "a longitude lies between -180 and 360 degrees");
    }
    reading.points.push_back({at.x, at.y, width(columns.right), width(columns.left)});
    reading.lines.push_back(row.line);
  });
  return reading;
}

Reading read_edges(Table& table, const TrackColumns& columns, std::optional<bool> closed) {
  std::vector<Point> centre;
  std::array<std::vector<Point>, 2> edges;
  for_each_row(table, columns.count, [&](const TableRow& row) {
    const auto blank = [&](TrackColumn column) {
      return column.index >= row.cells.size() || row.cells[column.index].empty();
    };
    if (columns.centre) centre.push_back(point_in(table, row, *columns.centre));
    for (const std::size_t side : {0, 1}) {
      // One edge may have fewer points than the other.
      const PointColumns& edge = columns.edges.value()[side];
      const bool ended =
          !columns.centre && blank(edge.x) && blank(edge.y) && row.written_cells >= columns.count;
      if (!ended) edges[side].push_back(point_in(table, row, edge));
    }
  });
  if (columns.centre) return road_about(centre, edges[0], edges[1]);
  return road_between(std::move(edges[0]), std::move(edges[1]), table.source(), closed);
}

/// The column that gives each row's colour or side, if there is one. "left" may also be a remark
/// on a bend, so it counts only if every row has such a word and there are no widths.
std::optional<std::size_t> cone_column(const Table& table, bool has_widths,
                                       std::span<const ColumnName> names) {
  for (std::size_t column = 0; column < std::min<std::size_t>(table.width(), 32); ++column) {
    std::size_t tags = 0, colours = 0;
    for (const TableRow& row : table.sample()) {
      if (column >= row.cells.size() || !is_text(row.cells[column])) continue;
      const ColumnName tag(row.cells[column].text());
      tags += cone_side(tag.text).has_value();
      colours += tag.mentions({"blue", "yellow", "orange"});
    }
    const bool titled = column < names.size() &&
                        names[column].says({"tag", "color", "colour", "cone"}, {"type", "class"}) &&
                        column < table.sample()[0].cells.size() &&
                        is_text(table.sample()[0].cells[column]);
    if (titled && !has_widths) return column;
    if (2 * colours > table.sample().size() || (tags == table.sample().size() && !has_widths))
      return column;
  }
  return std::nullopt;
}

Reading read_cones(Table& table, const TrackColumns& columns, std::size_t tags) {
  std::vector<Cone> cones;
  std::optional<Point> start;
  for_each_row(table, columns.count, [&](const TableRow& row) {
    const ColumnName tag(tags < row.cells.size() ? row.cells[tags].text() : "");
    const std::optional<Cone::Side> side = cone_side(tag.text);
    if (!side)
      table.refuse(
          row, tags,
          fmt::format("{} is no kind of cone; use blue, yellow or orange", excerpt(tag.text)));
    const Point at = point_in(table, row, columns.centre.value());
    if (tag.mentions({"start"}) || (!start && tag.mentions({"big", "large"}))) start = at;
    if (!tag.mentions({"start", "midpoint"})) cones.push_back({at, *side});
  });
  return road_of_cones(std::move(cones), table.source(), start);
}

}  // namespace

Reading read_track_table(std::string_view text, const std::string& source,
                         const TrackFileOptions& options) {
  Notes notes;
  Table table(text, source);
  const std::optional<ColumnHeader> header = find_track_header(table, options.columns, notes);
  TrackColumns columns;
  if (header)
    columns = columns_by_name(table, *header, !options.width, options.columns.empty(), notes);
  std::optional<std::size_t> tags;
  if (!columns.edges && !columns.geographic)
    tags = cone_column(table, columns.right.has_value(),
                       header && !options.width ? header->names : std::span<const ColumnName>());
  if (!header && tags) {
    const std::size_t x = *tags == 0 ? 1 : 0;
    columns = {.centre = {{{x}, {x + 1}}}, .count = table.width()};
  } else if (!header) {
    columns = columns_by_position(table, !options.width, notes);
  }
  Reading reading = tags            ? read_cones(table, columns, tags.value_or(0))
                    : columns.edges ? read_edges(table, columns, options.closed)
                                    : read_centre_line(table, columns);
  reading.notes.insert(reading.notes.begin(), notes.begin(), notes.end());
  return reading;
}

}  // namespace vecgame::detail
