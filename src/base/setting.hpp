#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "world/fields.hpp"

namespace vecgame::detail {

using SettingValue =
    std::variant<bool, double, std::string, std::vector<double>, std::vector<std::string>>;

/// One key of a scenario file, bound to the field that it sets. Files, `--set`, studies and
/// Python all change a scenario through these, so all get the same checks.
struct Setting {
  std::string key;  ///< Dotted, as in "car.width".
  std::variant<bool*, int*, double*, std::string*, std::vector<double>*, std::vector<std::string>*>
      field;
  double least = std::numeric_limits<double>::lowest();  ///< For a number, or each of a list.
  double most = std::numeric_limits<double>::max();

  /// Throws InputError, naming the key, for a value of the wrong type or out of range.
  void assign(const SettingValue& value) const;
  SettingValue value() const;
};

using Settings = std::vector<Setting>;

/// Adds a key for each field, as `prefix` and its name.
void add_fields(std::span<const Field> fields, std::string_view prefix, Settings& settings);

/// A key may also name one number of a list, as in "attacker.weights.0". Throws InputError, with
/// the nearest key, if there is no such setting.
Setting find_setting(const Settings& settings, std::string_view key);

/// A value as TOML, which reads back exactly.
std::string to_toml(const SettingValue& value);

}  // namespace vecgame::detail
