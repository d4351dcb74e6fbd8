#pragma once

#include <optional>

#include "io/table/table.hpp"

namespace vecgame::detail {

struct TrackColumn {
  std::size_t index = 0;
  double scale = 1;  ///< To metres; for a latitude or longitude, to radians.
};

/// Where a track file keeps what. Without `right` and `left` it gives no widths. For a total
/// width they are the same column, at half its scale.
struct TrackColumns {
  TrackColumn x, y;
  std::optional<TrackColumn> right, left;
  std::size_t count = 0;
  bool geographic = false;           ///< `x` is the longitude and `y` the latitude.
  bool race_line = false;            ///< The layout of an F1TENTH race line.
  std::optional<TrackColumn> speed;  ///< Only for a race line.
};

/// Finds the columns by name or else by position, and moves past a header that is made of numbers.
/// Throws InputError if they cannot be told.
TrackColumns find_track_columns(Table& table, bool needs_widths, Notes& notes);

/// The same for a race line, which has no widths and may have speeds.
TrackColumns find_race_line_columns(Table& table, Notes& notes);

}  // namespace vecgame::detail
