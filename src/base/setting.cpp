#include "base/setting.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>

#include "base/names.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

template <class T>
const T& expect_type(const Setting& setting, const SettingValue& value, std::string_view wanted) {
  if (const T* typed = std::get_if<T>(&value)) return *typed;
  throw InputError(fmt::format("{} must be {}, not {}", setting.key, wanted, to_toml(value)));
}

double within_range(const Setting& setting, double number) {
  if (number >= setting.least && number <= setting.most) return number;
  const bool bounded_below = setting.least > std::numeric_limits<double>::lowest();
  const bool bounded_above = setting.most < std::numeric_limits<double>::max();
  const std::string range = bounded_below && bounded_above
                                ? fmt::format("from {} to {}", setting.least, setting.most)
                            : bounded_below ? fmt::format("finite and at least {}", setting.least)
                                            : "finite";
  throw InputError(fmt::format("{} must be {}, not {}", setting.key, range, number));
}

/// Writes a value into whichever kind of field a setting has.
struct FieldWriter {
  const Setting& setting;
  const SettingValue& value;

  void operator()(bool* field) const {
    *field = expect_type<bool>(setting, value, "true or false");
  }
  void operator()(double* field) const {
    *field = within_range(setting, expect_type<double>(setting, value, "a number"));
  }
  void operator()(int* field) const {
    const double number = within_range(setting, expect_type<double>(setting, value, "a number"));
    if (number != std::floor(number) || std::abs(number) > std::numeric_limits<int>::max()) {
      throw InputError(fmt::format("{} must be a whole number, not {}", setting.key, number));
    }
    *field = static_cast<int>(number);
  }
  void operator()(std::string* field) const {
    *field = expect_type<std::string>(setting, value, "text");
  }
  void operator()(std::vector<double>* field) const {
    const auto& numbers = expect_type<std::vector<double>>(setting, value, "a list of numbers");
    for (const double number : numbers) within_range(setting, number);
    *field = numbers;
  }
  void operator()(std::vector<std::string>* field) const {
    if (value == SettingValue(std::vector<double>())) return field->clear();  // `[]` has no type.
    *field = expect_type<std::vector<std::string>>(setting, value, "a list of names");
  }
};

struct TomlWriter {
  std::string operator()(bool flag) const { return flag ? "true" : "false"; }
  std::string operator()(double number) const { return fmt::format("{}", number); }
  std::string operator()(const std::string& text) const {
    std::string quoted = "\"";
    for (const char letter : text) {
      if (letter == '"' || letter == '\\') quoted += '\\';
      const bool control = static_cast<unsigned char>(letter) < 0x20 || letter == 0x7f;
      quoted += control ? fmt::format("\\u{:04x}", int{letter}) : std::string(1, letter);
    }
    return quoted + '"';
  }
  template <class T>
  std::string operator()(const std::vector<T>& list) const {
    std::string items;
    for (const T& item : list) items += (items.empty() ? "" : ", ") + (*this)(item);
    return '[' + items + ']';
  }
};

const Setting* setting_with_key(const Settings& settings, std::string_view key) {
  for (const Setting& setting : settings) {
    if (setting.key == key) return &setting;
  }
  return nullptr;
}

}  // namespace

void Setting::assign(const SettingValue& value) const {
  std::visit(FieldWriter{*this, value}, field);
}

SettingValue Setting::value() const {
  return std::visit(
      [](auto* typed) -> SettingValue {
        if constexpr (std::is_same_v<decltype(typed), int*>) {
          return static_cast<double>(*typed);
        } else {
          return *typed;
        }
      },
      field);
}

void add_fields(std::span<const Field> fields, std::string_view prefix, Settings& settings) {
  for (const Field& field : fields) {
    const auto add = [&](auto* member) {
      settings.push_back({std::string(prefix) + field.name, member, field.least, field.most});
    };
    std::visit(add, field.member);
  }
}

Setting find_setting(const Settings& settings, std::string_view key) {
  if (const Setting* setting = setting_with_key(settings, key)) return *setting;

  const std::size_t dot = key.rfind('.');
  const Setting* list = setting_with_key(settings, key.substr(0, dot));
  if (list && std::holds_alternative<std::vector<double>*>(list->field)) {
    std::vector<double>& numbers = *std::get<std::vector<double>*>(list->field);
    const char* const end = key.data() + key.size();
    std::size_t index = 0;
    const auto parsed = std::from_chars(key.data() + dot + 1, end, index);
    if (parsed.ec != std::errc{} || parsed.ptr != end || index >= numbers.size()) {
      throw InputError(
          fmt::format("{}: {} has {} numbers, counted from 0", key, list->key, numbers.size()));
    }
    return {std::string(key), &numbers[index], list->least, list->most};
  }

  std::vector<std::string_view> keys;
  keys.reserve(settings.size());
  for (const Setting& setting : settings) keys.push_back(setting.key);
  throw InputError(unknown_name("key", key, keys));
}

std::string to_toml(const SettingValue& value) { return std::visit(TomlWriter{}, value); }

}  // namespace vecgame::detail
