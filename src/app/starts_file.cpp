#include "app/starts_file.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <numbers>

#include "base/names.hpp"
#include "io/characters.hpp"
#include "io/table/columns.hpp"

namespace vecgame::detail {
namespace {

constexpr double kRadiansInTurn = 2 * std::numbers::pi;

enum class StartField { kAngle, kRadius, kDistance, kOffset };

struct StartColumn {
  std::size_t index = 0;
  double scale = 1;
};

using StartKey = std::pair<Role, StartField>;
using StartColumns = std::map<StartKey, StartColumn>;

std::optional<StartKey> start_key_of(const ColumnName& name) {
  for (const Role role : kRoles) {
    if (!name.mentions({role_name(role)})) continue;
    const ColumnName::Words filler = {role_name(role), "start", "car"};
    if (name.says({"angle", "theta"}, filler)) return StartKey{role, StartField::kAngle};
    if (name.says({"radius", "r"}, filler)) return StartKey{role, StartField::kRadius};
    if (name.says({"s", "distance"}, filler)) return StartKey{role, StartField::kDistance};
    if (name.says({"offset"}, filler)) return StartKey{role, StartField::kOffset};
  }
  return std::nullopt;
}

/// A column that is not known is left out, unless its name shows that it was meant to count.
StartColumns start_columns_in(const Table& table, const ColumnHeader& header, bool on_ring) {
  const std::vector<std::string_view> ring = {"defender_angle",  "attacker_angle",
                                              "defender_radius", "attacker_radius",
                                              "defender_offset", "attacker_offset"};
  const std::vector<std::string_view> circuit = {"defender_s", "attacker_s", "defender_offset",
                                                 "attacker_offset"};
  StartColumns columns;
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    const ColumnName& name = header.names[i];
    const std::optional<StartKey> key = start_key_of(name);
    if (!key && !name.mentions({"attacker", "defender", "angle", "radius", "offset"})) continue;
    if (!key)
      table.refuse(header.row, i, unknown_name("column", name.text, on_ring ? ring : circuit));
    if (key->second != StartField::kOffset && on_ring == (key->second == StartField::kDistance)) {
      table.refuse(header.row, i,
                   fmt::format("{} is for {}; this scenario needs {} and {}", excerpt(name.text),
                               on_ring ? "a circuit" : "the ring", (on_ring ? ring : circuit)[0],
                               (on_ring ? ring : circuit)[1]));
    }
    const auto size_of = key->second == StartField::kAngle ? radians_in : metres_in;
    const std::optional<double> scale = name.unit.empty() ? 1.0 : size_of(name.unit);
    if (!scale)
      table.refuse(header.row, i, fmt::format("{} has the wrong kind of unit", excerpt(name.text)));
    const bool placed =
        (key->second == StartField::kRadius &&
         columns.contains({key->first, StartField::kOffset})) ||
        (key->second == StartField::kOffset && columns.contains({key->first, StartField::kRadius}));
    if (placed || !columns.insert({*key, {i, *scale}}).second) {
      table.refuse(header.row, i, fmt::format("{} repeats an earlier column", excerpt(name.text)));
    }
  }
  for (const Role role : kRoles) {
    if (columns.contains({role, on_ring ? StartField::kAngle : StartField::kDistance})) continue;
    table.refuse(header.row, fmt::format("the column {}_{} is missing", role_name(role),
                                         on_ring ? "angle" : "s"));
  }
  return columns;
}

/// Without a header, the order is that of the paper's starts.
StartColumns unnamed_start_columns(Table& table, bool on_ring) {
  // A comment that begins with the attacker may be giving the other order.
  const auto names_columns = [&](const TableRow& row) {
    if (!row.comment) return row.cells.size() == table.width();
    const std::string text = lower_case(row.raw);
    const std::size_t defender = text.find("defender");
    return defender != std::string::npos && text.find("attacker") < defender;
  };
  const bool has_names = !table.preamble().empty() && names_columns(table.preamble().back());
  if (has_names || table.width() != 2) {
    table.refuse(
        has_names ? table.preamble().back() : table.sample()[0],
        fmt::format("name the columns defender_{0} and attacker_{0}", on_ring ? "angle" : "s"));
  }
  if (table.sample().size() > 1 && counts_up(table.sample()[0].cells)) {
    table.refuse(table.sample()[0], fmt::format("cannot tell a start from pandas' default header; "
                                                "name the columns defender_{0} and attacker_{0}",
                                                on_ring ? "angle" : "s"));
  }
  const StartField along = on_ring ? StartField::kAngle : StartField::kDistance;
  return {{{kDefender, along}, {0}}, {{kAttacker, along}, {1}}};
}

double start_angle(const Table& table, const TableRow& row, StartColumn column) {
  const double angle = table.number(row, column.index) * column.scale;
  if (std::abs(angle) > 2 * kRadiansInTurn) {
    table.refuse(row, column.index,
                 "the angle is more than two turns; for degrees, end the column's name with _deg");
  }
  const double wrapped = std::fmod(angle < 0 ? angle + 2 * kRadiansInTurn : angle, kRadiansInTurn);
  return wrapped + 0.0;  // Never minus zero.
}

Placing read_placing(const Table& table, const TableRow& row, const StartColumns& columns,
                     const RingSetup* ring) {
  constexpr double kFarthest = 1e9;
  Placing placing;
  for (const auto& [key, column] : columns) {
    const double value = table.number(row, column.index) * column.scale;
    if (std::abs(value) > kFarthest) table.refuse(row, column.index, "the number is too large");
    switch (key.second) {
      case StartField::kAngle:
        placing.s[key.first] = start_angle(table, row, column);
        break;
      case StartField::kDistance:
        placing.s[key.first] = value;
        break;
      case StartField::kOffset:
        placing.offset[key.first] = value;
        break;
      case StartField::kRadius:
        if (value <= 0) table.refuse(row, column.index, "a radius must be above 0");
        placing.offset[key.first] = (ring->inner_radius + ring->outer_radius) / 2 - value;
        break;
    }
  }
  return placing;
}

}  // namespace

std::vector<Placing> read_starts(const std::string& path, const Scenario& scenario) {
  return read_starts(read_text(path, kMaxTableBytes), path, scenario);
}

std::vector<Placing> read_starts(std::string_view text, const std::string& source,
                                 const Scenario& scenario) {
  const RingSetup* const ring = std::get_if<RingSetup>(&scenario.setup);
  Table table(text, source);
  const auto known = [](const ColumnName& name) { return start_key_of(name).has_value(); };
  const std::optional<ColumnHeader> header = find_header(table, known);
  const StartColumns columns = header ? start_columns_in(table, *header, ring != nullptr)
                                      : unnamed_start_columns(table, ring != nullptr);
  std::vector<Placing> starts;
  for_each_row(table, header ? header->names.size() : table.width(), [&](const TableRow& row) {
    starts.push_back(read_placing(table, row, columns, ring));
  });
  return starts;
}

}  // namespace vecgame::detail
