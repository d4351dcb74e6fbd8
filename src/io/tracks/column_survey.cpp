#include "io/tracks/column_survey.hpp"

#include <algorithm>

#include "world/plane.hpp"

namespace vecgame::detail {

namespace {

constexpr std::size_t kMostSurveyedRows = 2000;

template <class Value>
double range_over(const std::vector<std::vector<double>>& rows, Value value) {
  double least = INFINITY, most = -INFINITY;
  for (const std::vector<double>& row : rows) {
    least = std::fmin(least, value(row));
    most = std::fmax(most, value(row));
  }
  return most - least;
}

}  // namespace

ColumnSurvey::ColumnSurvey(Table table, std::vector<std::size_t> columns)
    : stride_(table.least_rows() / kMostSurveyedRows + 1) {
  std::size_t count = 0;
  for_each_row(table, SIZE_MAX, [&](const TableRow& row) {
    if (count++ % stride_ != 0) return;
    std::vector<double>& numbers = rows_.emplace_back();
    for (const std::size_t column : columns) numbers.push_back(table.any_number(row, column));
  });
}

double ColumnSurvey::range(std::size_t column) const {
  return range_over(rows_, [&](const auto& row) { return row[column]; });
}

/// A few negative ones are faults in a column of widths, and are refused by their lines.
bool ColumnSurvey::could_be_width(std::size_t column) const {
  const auto negative =
      std::ranges::count_if(rows_, [&](const auto& row) { return row[column] < 0; });
  return 50 * negative <= std::ssize(rows_) &&
         std::ranges::any_of(rows_, [&](const auto& row) { return row[column] > 0; });
}

double ColumnSurvey::quantile(std::size_t column, double share) const {
  std::vector<double> values;
  for (const auto& row : rows_) {
    if (!std::isnan(row[column])) values.push_back(row[column]);
  }
  std::ranges::sort(values);
  return values.empty()
             ? 0
             : values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

/// A throttle ends at 1, and a height or an angle spends long near 0. All zeros are no speeds.
bool ColumnSurvey::could_be_speed(std::size_t column) const {
  const double low = quantile(column, 0.15), most = quantile(column, 1);
  if (range(column) == 0) return most == 0 || most >= 0.5;
  return most > 1 && low > most / 8;
}

bool ColumnSurvey::times_a_lap() const {
  const bool rises = std::ranges::is_sorted(rows_, {}, [](const auto& row) { return row[0]; });
  const double least = quantile(2, 0);
  const bool steady_width = range(2) < 0.6 * least && least < range(0) / 4 && least < range(1);
  return rows_.size() >= 8 && rises && turns_back(1) && turns_back(2) && !steady_width &&
         range(2) > range(1) / 8 && range(1) > range(2) / 8 &&
         (range(2) > range(1) / 4 || least < 0);
}

bool ColumnSurvey::counts_along(std::size_t column) const {
  for (std::size_t i = 1; i < rows_.size(); ++i) {
    const auto change = [&](std::size_t by) {
      return rows_[i][column + by] - rows_[i - 1][column + by];
    };
    const double way = std::hypot(change(1), change(2));
    if (change(0) != static_cast<double>(stride_) && !(std::abs(change(0) - way) <= 0.05 * way))
      return false;
  }
  return rows_.size() > 2;
}

bool ColumnSurvey::is_heading(std::size_t column) const {
  for (const double radians : {1.0, std::numbers::pi / 180}) {
    // Whichever way a heading of zero points, it differs from the path's by a constant.
    for (const double sense : {1.0, -1.0}) {
      Point agreement, direction;
      for (std::size_t i = 1; i + 1 < rows_.size(); ++i) {
        const double path =
            std::atan2(rows_[i + 1][1] - rows_[i - 1][1], rows_[i + 1][0] - rows_[i - 1][0]);
        agreement = moved(agreement, unit(path - sense * radians * rows_[i][column]), 1);
        direction = moved(direction, unit(path), 1);
      }
      const double count = static_cast<double>(rows_.size()) - 2;
      if (count >= 6 && norm(agreement) > 0.97 * count && norm(direction) < 0.8 * count)
        return true;
    }
  }
  return false;
}

bool ColumnSurvey::runs_beside(std::size_t column) const {
  const auto apart = [&](std::size_t axis) {
    return range_over(rows_, [&](const auto& row) { return row[column + axis] - row[axis]; });
  };
  return rows_.size() > 3 && std::hypot(apart(0), apart(1)) < 0.5 * std::hypot(range(0), range(1));
}

bool ColumnSurvey::is_rotation(std::size_t column) const {
  const auto is_unit = [&](const auto& row) {
    return std::abs(std::hypot(row[column], row[column + 1]) - 1) < 0.05;
  };
  return range(column) > 0.3 && std::ranges::all_of(rows_, is_unit);
}

bool ColumnSurvey::turns_back(std::size_t column) const {
  double way = 0;
  for (std::size_t i = 1; i < rows_.size(); ++i)
    way += std::abs(rows_[i][column] - rows_[i - 1][column]);
  return way > 1.3 * range(column);
}

std::optional<std::size_t> ColumnSurvey::misplaced_height(bool third_is_a_coordinate) const {
  const std::size_t flat = range(0) < range(1) ? 0 : 1, wide = 1 - flat;
  if (!(range(flat) < 0.25 * std::min(range(wide), range(2)))) return std::nullopt;
  // A straight road has one flat column too, but is not driven out and back.
  const bool spans = turns_back(wide) || (third_is_a_coordinate && range(2) > 0.25 * range(wide));
  return spans ? std::optional(flat) : std::nullopt;
}

}  // namespace vecgame::detail
