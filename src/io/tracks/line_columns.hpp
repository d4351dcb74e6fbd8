#pragma once

#include "io/tracks/track_columns.hpp"

namespace vecgame::detail {

/// Where a race line's file keeps what.
struct LineColumns {
  PointColumns at;
  std::size_t count = 0;
  std::optional<TrackColumn> speed;
  std::optional<TrackColumn> sideways;  ///< With it, `speed` is only the part along x.
};

/// Throws InputError if the columns, or the unit of the speeds, cannot be told.
LineColumns find_line_columns(Table& table, Notes& notes);

}  // namespace vecgame::detail
