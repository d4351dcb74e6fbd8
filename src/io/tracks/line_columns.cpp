#include "io/tracks/line_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/units.hpp"
#include "io/tracks/column_survey.hpp"

namespace vecgame::detail {
namespace {

/// What a column may be, from the plainest speed down.
enum class SpeedKind { kPlain, kWanted, kForwards, kMost, kUnclear, kSideways, kNone };

struct SpeedColumn {
  SpeedKind kind = SpeedKind::kNone;
  TrackColumn column;
};

SpeedColumn speed_column(ColumnName name, std::size_t index) {
  using enum SpeedKind;
  const ColumnName::Words speed = {"v", "vel", "velocity", "speed", "spd"},
                          wanted = {"ref",     "target", "desired", "opt",    "optimal",
                                    "planned", "vref",   "vtarget", "profile"},
                          forwards = {"vx",           "x",       "linear", "long",
                                      "longitudinal", "forward", "twist"},
                          most = {"max", "limit", "vmax"}, sideways = {"vy", "y"},
                          other = {"z",       "min", "lat",   "lateral",
                                   "angular", "yaw", "error", "steering"};
  if ((!name.mentions(speed) && !name.mentions({"vx", "vy", "vref", "vtarget", "vmax"})) ||
      name.mentions(other))
    return {};
  const SpeedKind kind = name.mentions(sideways)   ? kSideways
                         : name.mentions(most)     ? kMost
                         : name.mentions(forwards) ? kForwards
                         : name.mentions(wanted)   ? kWanted
                                                   : kPlain;
  // Whatever else the name says must be a unit.
  std::erase_if(name.words, [&](const std::string& word) {
    return std::ranges::any_of(
        std::array{speed, wanted, forwards, most, sideways},
        [&](const auto& known) { return std::ranges::count(known, word) > 0; });
  });
  name.words.insert(name.words.begin(), "speed");
  const double scale = take_unit(name, Quantity::kSpeed).value_or(1);
  const bool clear =
      name.words.size() == 1 && name.unit.empty() && name.text.find('%') == std::string::npos;
  return {clear ? kind : kUnclear, {index, scale}};
}

void take_speeds(const Table& table, const ColumnHeader& header, LineColumns& columns,
                 Notes& notes) {
  std::vector<SpeedColumn> found;
  for (std::size_t i = 0; i < header.names.size(); ++i)
    found.push_back(speed_column(header.names[i], i));
  std::ranges::stable_sort(found, {}, &SpeedColumn::kind);
  const auto name = [&](std::size_t k) {
    return excerpt(header.names[found[k].column.index].text);
  };
  if (found[0].kind == SpeedKind::kUnclear) {
    table.refuse(header.row, found[0].column.index,
                 fmt::format("{} may be the speed, but its unit is not known; name it speed for "
                             "m/s, or as in speed_kmh",
                             name(0)));
  }
  if (found[0].kind > SpeedKind::kUnclear) {
    if (columns.count > 2)
      notes.emplace_back("no column is named speed, so the line's speeds are worked out");
    return;
  }
  columns.speed = found[0].column;
  if (found[1].kind <= SpeedKind::kUnclear)
    notes.push_back(fmt::format("{} was read as the speed, and not {}; rename them to choose",
                                name(0), name(1)));
  const auto sideways = std::ranges::find(found, SpeedKind::kSideways, &SpeedColumn::kind);
  if (found[0].kind == SpeedKind::kForwards && sideways != found.end())
    columns.sideways = sideways->column;
  const auto is_flag = [](const ColumnName& each) { return each.text == "change_flag"; };
  if (header.names[columns.speed->index].text == "velocity" &&
      std::ranges::any_of(header.names, is_flag)) {
    columns.speed->scale = 1 / 3.6;
    notes.emplace_back(
        "these are Autoware's columns, so velocity was read as km/h; name it speed if it is m/s");
  }
}

LineColumns unnamed_line_columns(const Table& table, Notes& notes) {
  const auto refuse = [&](std::string_view cause) {
    table.refuse(table.sample()[0], fmt::format("the columns have no names{}; name them x, y and, "
                                                "if there is one, speed, in a first line",
                                                cause));
  };
  if (table.width() == 2) return {{{0}, {1}}, 2};
  if (table.width() != 3 && table.width() != 7) refuse("");
  const std::size_t x = table.width() == 7 ? 1 : 0, speed = x == 0 ? 2 : 5;
  const ColumnSurvey survey(table, {x, x + 1, speed});
  if (survey.is_heading(2)) refuse(fmt::format(", and column {} is a heading", speed + 1));
  if (!survey.could_be_speed(2))
    refuse(fmt::format(", and column {} looks like no speed, but a height, a throttle or an angle",
                       speed + 1));
  notes.emplace_back(x == 0 ? "the third column has no name, and was read as the speed in m/s"
                            : "the columns have no names, and were read as s, x, y, heading, "
                              "curvature, speed and acceleration");
  return {{{x}, {x + 1}}, table.width(), TrackColumn{speed}};
}

}  // namespace

LineColumns find_line_columns(Table& table, Notes& notes) {
  const std::optional<ColumnHeader> header = find_track_header(table, "", notes);
  if (!header) return unnamed_line_columns(table, notes);
  const TrackColumns named = columns_by_name(table, *header, false, false, notes);
  if (named.geographic || !named.centre)
    table.refuse(header->row, "a race line needs x and y, in the track's frame");
  LineColumns columns = {*named.centre, named.count};
  take_speeds(table, *header, columns, notes);
  return columns;
}

}  // namespace vecgame::detail
