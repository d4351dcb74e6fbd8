#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace vecgame::detail {

/// Readings further apart than this many seconds have a gap between them.
inline constexpr double kLongestStep = 0.3;

/// One quantity's readings, at rising times.
struct Series {
  std::vector<double> times, values;

  bool empty() const { return times.empty(); }
  std::size_t size() const { return times.size(); }

  /// Leaves out what is no number, and what is not later than the last.
  void add(double time, double value) {
    if (!(std::abs(value) < 1e9) || !std::isfinite(time) || (!empty() && time <= times.back()))
      return;
    times.push_back(time);
    values.push_back(value);
  }

  /// How many readings are no later than `time`.
  std::size_t count_until(double time) const {
    return std::ranges::upper_bound(times, time) - times.begin();
  }

  /// Between the two nearest. NaN in a gap, and beyond the ends.
  double at(double time) const {
    const std::size_t next = count_until(time);
    if (next > 0 && times[next - 1] == time) return values[next - 1];
    if (next == 0 || next == size() || times[next] - times[next - 1] > kLongestStep) return NAN;
    const double share = (time - times[next - 1]) / (times[next] - times[next - 1]);
    return values[next - 1] + share * (values[next] - values[next - 1]);
  }

  double slope(double time, double reach) const {
    return (at(time + reach) - at(time - reach)) / (2 * reach);
  }

  /// The mean of a command, which holds until the next one. There must be one.
  double held(double from, double to) const {
    double sum = 0, since = from;
    std::size_t next = std::max<std::size_t>(count_until(from), 1);
    for (; next < size() && times[next] < to; since = times[next++])
      sum += values[next - 1] * (times[next] - since);
    return (sum + values[next - 1] * (to - since)) / (to - from);
  }
};

/// The value that this share of them lie below, or NaN if there are none.
inline double quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return NAN;
  const auto at =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace vecgame::detail
