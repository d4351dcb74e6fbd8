#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/setting.hpp"

namespace vecgame::detail {

/// Evenly spaced numbers, both ends included.
struct NumberRange {
  double from = 0;
  double to = 0;
  std::int64_t count = 0;
  bool log = false;    ///< Spaced by equal ratios.
  bool whole = false;  ///< Rounded, for a setting that takes whole numbers.
};

/// A setting that a study varies, and the values that it takes.
struct Axis {
  std::string key;
  std::vector<SettingValue> listed;  ///< If there are none, the values are `range`'s.
  NumberRange range;
  bool sampled = false;  ///< Drawn at random, where a grid goes through every value.
  std::string meaning;   ///< Where the key alone does not say: "progress" for "attacker.weights.0".

  /// The key, and its meaning in brackets.
  std::string title() const;

  std::int64_t count() const;
  SettingValue value(std::int64_t index) const;

  /// Statistics are kept by level: one value, or a stretch of a long range.
  int levels() const;
  int level_of(std::int64_t index) const;
  std::string level_name(int level) const;
};

/// A value for people and tables: as TOML, but text goes without quotes.
std::string plain_text(const SettingValue& value);

}  // namespace vecgame::detail
