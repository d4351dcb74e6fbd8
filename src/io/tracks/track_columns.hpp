#pragma once

#include <array>
#include <optional>

#include "io/table/columns.hpp"

namespace vecgame::detail {

struct TrackColumn {
  std::size_t index = 0;
  double scale = 1;  ///< To metres; for a latitude or longitude, to radians.
};

struct PointColumns {
  TrackColumn x, y;
};

/// Where a track file keeps what. Without `right` and `left` it gives no widths. For a total
/// width they are the same column, at half its scale.
struct TrackColumns {
  std::optional<PointColumns> centre;  ///< Only a table of edges can lack it.
  std::optional<TrackColumn> right, left;
  std::size_t count = 0;
  bool geographic = false;  ///< `x` is the longitude and `y` the latitude.
  bool race_line = false;   ///< The layout of an F1TENTH race line.
  bool logged = false;      ///< That of a ROS topic, which cannot have widths.
  std::optional<std::array<PointColumns, 2>> edges;
};

/// A track's header: the names that the user gives, or else the table's own, if it has any. Moves
/// past a header that is made of numbers.
std::optional<ColumnHeader> find_track_header(Table& table, std::string_view given, Notes& notes);

/// These throw InputError if the columns cannot be told. Only with `may_guess` is a name doubted.
TrackColumns columns_by_name(const Table& table, const ColumnHeader& header, bool needs_widths,
                             bool may_guess, Notes& notes);
TrackColumns columns_by_position(const Table& table, bool needs_widths, Notes& notes);

}  // namespace vecgame::detail
