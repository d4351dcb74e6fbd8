#include "io/race_line_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/json_file.hpp"
#include "io/table/columns.hpp"
#include "io/tracks/line_columns.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

RaceLine race_line_from_json(std::string_view text, const std::string& source, Notes& notes) {
  const JsonFile file(text, source);
  constexpr const char* kKey = "global_traj_wpnts_iqp";
  if (!file.root().contains(kKey))
    file.refuse("", fmt::format("a race line in JSON needs ForzaETH's key {}", kKey));
  notes.push_back(fmt::format("of its lines, {} was taken", kKey));
  RaceLine line;
  file.for_each(fmt::format("/{}/wpnts", kKey), [&](const std::string& at) {
    line.push_back(
        {file.number(at + "/x_m"), file.number(at + "/y_m"), file.number(at + "/vx_mps")});
  });
  return line;
}

RaceLine race_line_from_table(std::string_view text, const std::string& source, Notes& notes) {
  Table table(text, source);
  const LineColumns columns = find_line_columns(table, notes);
  RaceLine line;
  for_each_row(table, columns.count, [&](const TableRow& row) {
    const auto value = [&](TrackColumn column) {
      return table.number(row, column.index) * column.scale;
    };
    line.push_back(
        {value(columns.at.x), value(columns.at.y), columns.speed ? value(*columns.speed) : 0});
    if (columns.sideways)
      line.back().speed = std::hypot(line.back().speed, value(*columns.sideways));
    if (line.back().speed < 0)
      table.refuse(row, columns.speed->index, "a speed cannot be negative");
  });
  return line;
}

}  // namespace

RaceLine parse_race_line(std::string_view text, const std::string& source, Notes& notes) {
  const std::size_t first = notes.size();
  RaceLine line = looks_like_json(text) ? race_line_from_json(text, source, notes)
                                        : race_line_from_table(text, source, notes);
  if (line.size() < 2) throw InputError(source + ": a race line needs two points or more");
  for (std::size_t k = first; k < notes.size(); ++k) notes[k].insert(0, source + ": ");
  return line;
}

RaceLine read_race_line(const std::string& path, Notes& notes) {
  return parse_race_line(read_text(path, kMaxTableBytes), path, notes);
}

std::string race_line_csv(const RaceLine& line) {
  std::string text = "x,y,speed\n";
  for (const RacePoint& point : line)
    text += fmt::format("{:.5f},{:.5f},{:.4f}\n", point.x, point.y, point.speed);
  return text;
}

}  // namespace vecgame::detail
