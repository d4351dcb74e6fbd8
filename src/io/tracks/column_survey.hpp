#pragma once

#include <optional>
#include <vector>

#include "io/tracks/track_columns.hpp"

namespace vecgame::detail {

/// What the numbers of some columns look like, judged from rows spread over the rest of a table.
class ColumnSurvey {
 public:
  ColumnSurvey(Table table, std::vector<std::size_t> columns);

  // All of these count columns among those surveyed.
  bool could_be_width(std::size_t column) const;
  bool could_be_speed(std::size_t column) const;
  /// Whether the first only ever rises, as a time does, while the next two go round a lap.
  bool times_a_lap() const;
  /// Whether the column numbers the points, or measures the way along the next two.
  bool counts_along(std::size_t column) const;
  /// Whether it is the direction of the path in the first two.
  bool is_heading(std::size_t column) const;
  /// Whether it and the next are a path that keeps near the one in the first two.
  bool runs_beside(std::size_t column) const;
  /// Whether it and the next could be the end of a quaternion for a turn about the vertical.
  bool is_rotation(std::size_t column) const;
  /// Whether it goes out and comes back, as a loop's coordinates do.
  bool turns_back(std::size_t column) const;
  /// Which of the first two is a height, if the third spans the ground in its place.
  std::optional<std::size_t> misplaced_height(bool third_is_a_coordinate) const;

 private:
  double range(std::size_t column) const;
  /// The value that this share of the column lies below.
  double quantile(std::size_t column, double share) const;

  std::vector<std::vector<double>> rows_;  ///< NaN stands for what is not a number.
  std::size_t stride_ = 1;
};

}  // namespace vecgame::detail
