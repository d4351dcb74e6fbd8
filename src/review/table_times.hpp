#pragma once

#include <optional>
#include <span>

#include "review/drive.hpp"

namespace vecgame::detail {

/// The seconds into its day of a text such as "2026-03-14 10:15:42.04" or "0 days 00:01:02".
std::optional<double> time_of_day(std::string_view text);

/// A table's time column, with the ones beside it, in which the rest of a stamp may be.
struct TimeCells {
  double before, time, after;
  bool of_day = false;
};

/// Seconds from the first. A unit that is `stated` has been applied. Throws InputError if the
/// column can be no time.
std::vector<double> seconds_of(std::span<const TimeCells> rows, bool stated, Drive& drive);

}  // namespace vecgame::detail
