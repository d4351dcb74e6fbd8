#include "study/axis.hpp"

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace vecgame::detail {
namespace {

constexpr int kMostRangeLevels = 25;
constexpr int kSampledRangeLevels = 8;

double to_digits(double number, int digits) {
  char text[32];
  const auto printed =
      std::to_chars(std::begin(text), std::end(text), number, std::chars_format::general, digits);
  fast_float::from_chars(std::begin(text), printed.ptr, number);
  return number;
}

/// Rounded, so that a step of 0.1 gives the 0.3 that a user would type, and so that the last bit
/// of one machine's `exp` does not show.
double range_value(const NumberRange& range, std::int64_t index) {
  if (index == 0) return range.from;
  if (index == range.count - 1) return range.to;
  const auto done = static_cast<double>(index);
  const auto steps = static_cast<double>(range.count - 1);
  double number = 0;
  if (range.log) {
    number = std::exp(std::lerp(std::log(range.from), std::log(range.to), done / steps));
  } else {
    number = std::lerp(range.from, range.to, done / steps);
    if (std::abs(number) < 1e-12 * (range.to - range.from)) number = 0;
  }
  number = range.whole ? std::round(number) : to_digits(number, range.log ? 8 : 12);
  return std::clamp(number, range.from, range.to);
}

}  // namespace

std::string Axis::title() const {
  return meaning.empty() ? key : fmt::format("{} ({})", key, meaning);
}

std::int64_t Axis::count() const { return listed.empty() ? range.count : std::ssize(listed); }

SettingValue Axis::value(std::int64_t index) const {
  return listed.empty() ? SettingValue(range_value(range, index)) : listed[index];
}

int Axis::levels() const {
  if (!listed.empty() || range.count <= kMostRangeLevels) return static_cast<int>(count());
  return sampled ? kSampledRangeLevels : kMostRangeLevels;
}

int Axis::level_of(std::int64_t index) const {
  return static_cast<int>(index * levels() / count());
}

std::string Axis::level_name(int level) const {
  const auto first_of = [&](std::int64_t of) { return (of * count() + levels() - 1) / levels(); };
  const std::int64_t first = first_of(level);
  const std::int64_t last = first_of(level + 1) - 1;
  if (first == last) return plain_text(value(first));
  const auto end = [&](std::int64_t index) {
    const double number = range_value(range, index);
    if (range.whole) return number;
    // As many digits as tell this stretch from the next.
    const double width = range_value(range, last) - range_value(range, first);
    const double above_width = width > 0 ? std::log10(std::max(std::abs(number) / width, 1.0)) : 9;
    return to_digits(number, 3 + static_cast<int>(std::min(above_width, 9.0)));
  };
  return fmt::format("{} to {}", end(first), end(last));
}

std::string plain_text(const SettingValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text ? *text : to_toml(value);
}

}  // namespace vecgame::detail
