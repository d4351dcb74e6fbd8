#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/tracks/column_survey.hpp"

namespace vecgame::detail {

namespace {

constexpr std::size_t kMostUnnamedColumns = 7;

/// The layouts that tables without names are known to have.
class LayoutGuesser {
 public:
  LayoutGuesser(const Table& table, std::size_t first, Notes& notes)
      : table_(table),
        first_(first),
        count_(table.width() - first),
        notes_(notes),
        survey_(table, surveyed()) {}

  TrackColumns guess(bool needs_widths) {
    if (count_ == 7 && table_.separator() == ';') {
      TrackColumns columns = read_as("an F1TENTH race line's", 1, 2);
      columns.race_line = true;
      return columns;
    }
    if (count_ == 2) return plain(0, 1);
    if (count_ == 6 && survey_.runs_beside(2) && survey_.runs_beside(4)) {
      TrackColumns columns =
          read_as("DeepRacer's: the centre line, the inner edge and the outer", 0, 1);
      columns.edges = {point(2, 3), point(4, 5)};
      return columns;
    }
    if (count_ > 2 && survey_.times_a_lap() && !survey_.counts_along(0))
      refuse("the first only rises, as a time does, while the next two go round", "_,x,y");
    if (count_ < 2 || count_ > 5) refuse("do not look like x, y and widths");
    if (count_ == 4 && survey_.runs_beside(2)) {
      TrackColumns columns = read_as("x and y of one edge, then of the other", 0, 1);
      columns.edges = {*std::exchange(columns.centre, std::nullopt), point(2, 3)};
      return columns;
    }
    if (const auto height = survey_.misplaced_height(false);
        height && (count_ == 3 || !needs_widths)) {
      return read_as(*height == 1 ? "x, a height and y" : "a height, x and y", 1 - *height, 2);
    }
    if (survey_.counts_along(0) &&
        (count_ == 5 ||
         (survey_.turns_back(1) && survey_.turns_back(2) && !survey_.could_be_width(2))))
      refuse("the first counts along the road");
    if (!needs_widths || (count_ == 3 && !survey_.could_be_width(2)))
      return read_as("x and y, and others that are not used", 0, 1);
    return with_widths();
  }

 private:
  std::vector<std::size_t> surveyed() const {
    std::vector<std::size_t> columns(std::clamp<std::size_t>(count_, 3, kMostUnnamedColumns));
    std::iota(columns.begin(), columns.end(), first_);
    return columns;
  }

  PointColumns point(std::size_t x, std::size_t y) const { return {{first_ + x}, {first_ + y}}; }
  TrackColumns plain(std::size_t x, std::size_t y) const {
    return {.centre = point(x, y), .count = table_.width()};
  }

  TrackColumns read_as(std::string_view layout, std::size_t x, std::size_t y) {
    notes_.push_back(fmt::format("the columns have no names, and were read as {}", layout));
    return plain(x, y);
  }

  TrackColumns with_widths() {
    for (std::size_t column = 2; column < count_; ++column) {
      if (survey_.is_heading(column))
        refuse(fmt::format("column {} is a heading", first_ + column + 1));
    }
    if (count_ == 4 && survey_.is_rotation(2)) refuse("the last two are a rotation");
    // After three numbers, an empty cell may be the second width.
    if (count_ == 3 && table_.sample().back().written_cells != first_ + 4) {
      notes_.emplace_back("the third column has no name, and was read as the total width");
      TrackColumns columns = plain(0, 1);
      columns.right = columns.left = {first_ + 2, 0.5};
      return columns;
    }
    const std::size_t right = count_ == 5 && !survey_.could_be_width(2) ? 3 : 2;
    if (count_ == 3 || !survey_.could_be_width(right) ||
        (count_ == 5 && right == 2 && survey_.could_be_width(4))) {
      refuse("do not look like x, y and widths");
    }
    TrackColumns columns =
        read_as(count_ == 4  ? "x, y and the widths to the right and to the left"
                : right == 3 ? "x, y, a height, and the widths to the right and to the left"
                             : "x, y, the widths to the right and to the left, and a height",
                0, 1);
    columns.right = {first_ + right};
    columns.left = {first_ + right + 1};
    return columns;
  }

  [[noreturn]] void refuse(std::string_view cause, std::string_view names = "x,y,_,width") const {
    table_.refuse(table_.sample()[0],
                  fmt::format("the columns have no names, and {}; name the columns in the file, or "
                              "as in --columns {}",
                              cause, names));
  }

  const Table& table_;
  std::size_t first_, count_;
  Notes& notes_;
  ColumnSurvey survey_;
};

}  // namespace

TrackColumns columns_by_position(const Table& table, bool needs_widths, Notes& notes) {
  const std::span<const TableCell> top = table.sample()[0].cells;
  const bool indexed = top[0].empty() && counts_up(top.subspan(1));  // As pandas writes a frame.
  return LayoutGuesser(table, indexed ? 1 : 0, notes).guess(needs_widths);
}

}  // namespace vecgame::detail
