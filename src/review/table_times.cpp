#include "review/table_times.hpp"

#include <fmt/format.h>

#include "io/table/number_text.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr double kDay = 86'400;

using TimeCell = double TimeCells::*;

/// As ROS stamps are: whole seconds, and nanoseconds that start again when those go up.
bool make_one_stamp(std::span<const TimeCells> rows, TimeCell seconds, TimeCell nanoseconds) {
  std::size_t carried = 0, fallen = 0;
  double most = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const double whole = rows[k].*seconds, part = rows[k].*nanoseconds;
    if (whole != std::floor(whole) || part != std::floor(part) || part < 0 || part >= 1e9)
      return false;
    most = std::max(most, part);
    if (k == 0 || part >= rows[k - 1].*nanoseconds) continue;
    ++fallen;
    carried += whole > rows[k - 1].*seconds;
  }
  return most > 1e8 && 2 * carried > fallen;
}

/// Loggers stamp in seconds, or in some thousandth of them, and seldom say which.
double time_unit(const std::vector<double>& times, bool stated, Drive& drive) {
  std::vector<double> steps;
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] != times[k - 1]) steps.push_back(std::abs(times[k] - times[k - 1]));
  }
  const double step = quantile(std::move(steps), 0.5);
  for (const auto& [unit, name] : {std::pair(1.0, ""),
                                   {1e-3, "milliseconds"},
                                   {1e-6, "microseconds"},
                                   {1e-9, "nanoseconds"}}) {
    if (!(step * unit <= kLongestStep) || (unit < 1 && (stated || step < 2))) continue;
    if (unit < 1) drive.notes.push_back(fmt::format("its times were taken to be in {}", name));
    return unit;
  }
  throw InputError(fmt::format(
      "{}: its rows must be at most {} s apart, and {}; check that time is the right column",
      drive.name, kLongestStep,
      std::isnan(step) ? "its time never rises" : fmt::format("they are {:.3g} s apart", step)));
}

}  // namespace

std::optional<double> time_of_day(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == text.npos) return std::nullopt;
  text.remove_prefix(text.substr(0, colon).find_last_not_of("0123456789") + 1);
  text = text.substr(0, text.find_first_not_of("0123456789:.,"));
  double seconds = 0;
  for (std::size_t from = 0; from <= text.size();) {
    const std::string_view part = text.substr(from, text.find(':', from) - from);
    const std::optional<double> value =
        parse_plain_number(part, part.find(',') == part.npos ? '.' : ',');
    if (!value) return std::nullopt;
    seconds = 60 * seconds + *value;
    from += part.size() + 1;
  }
  return seconds;
}

std::vector<double> seconds_of(std::span<const TimeCells> rows, bool stated, Drive& drive) {
  std::vector<double> times;
  for (const auto& [seconds, nanoseconds] :
       {std::pair(&TimeCells::time, &TimeCells::after), {&TimeCells::before, &TimeCells::time}}) {
    if (!times.empty() || !make_one_stamp(rows, seconds, nanoseconds)) continue;
    for (const TimeCells& row : rows)
      times.push_back(row.*seconds - rows[0].*seconds +
                      1e-9 * (row.*nanoseconds - rows[0].*nanoseconds));
    drive.notes.emplace_back(
        "its time is in two columns, of seconds and nanoseconds, which were added");
    stated = true;
  }
  for (std::size_t k = times.size(); k < rows.size(); ++k) {
    const double step = k == 0 ? 0 : rows[k].time - rows[k - 1].time;
    times.push_back(k > 0 && rows[k].of_day ? times.back() + std::remainder(step, kDay)
                                            : rows[k].time - rows[0].time);
    stated = stated || rows[k].of_day;
  }
  const double unit = time_unit(times, stated, drive);
  for (double& time : times) time *= unit;
  return times;
}

}  // namespace vecgame::detail
