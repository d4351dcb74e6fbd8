#include "io/toml_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/characters.hpp"
#include "io/text_file.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

std::size_t toml_string_length(std::string_view text) {
  const char quote = text[0];
  const std::string triple(3, quote);
  if (!text.starts_with(triple)) return quoted_length(text, 1, text.substr(0, 1), quote == '"');
  // Up to two quotes before the closing three belong to the string.
  const std::size_t end = quoted_length(text, 3, triple, quote == '"');
  return std::min({text.find_first_not_of(quote, end), end + 2, text.size()});
}

/// toml++ recurses once for each part of a dotted key, without a limit of its own.
void refuse_deep_nesting(std::string_view text, const std::string& source) {
  int brackets = 0;
  int dots = 0;
  for (std::size_t i = 0; i < text.size();) {
    const char c = text[i];
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(brackets - 1, 0);
    if (c == '.') ++dots;
    if (c == ',' || c == '=' || c == '\n') dots = 0;
    if (brackets > kMaxNesting || dots >= kMaxNesting) {
      throw InputError(fmt::format("{}: {}: nested too deeply; the limit is {} levels", source,
                                   line_and_column(text, i), kMaxNesting));
    }
    if (c == '#')
      i = std::min(text.find('\n', i), text.size());
    else
      i += c == '"' || c == '\'' ? toml_string_length(text.substr(i)) : 1;
  }
}

std::string_view line_at(std::string_view text, std::size_t number) {
  for (; number > 1; --number) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  return text.substr(0, text.find('\n'));
}

/// The usual slips of someone new to TOML.
std::string_view toml_advice(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals == std::string_view::npos) {
    return trim_blanks(line).starts_with('[') ? "" : "; write key = value, or # before a comment";
  }
  const std::string_view value = trim_blanks(line.substr(equals + 1));
  if (value.empty()) return "; the value is missing";
  if (value[0] == '"' && value.find('\\') != std::string_view::npos) {
    return "; put a Windows path in single quotes";
  }
  if (std::min(value.find_first_not_of("0123456789_"), value.size()) >= 19) {
    return "; TOML's whole numbers end at 2^63 - 1, so put a larger seed in quotes";
  }
  if (is_digit(value[0]) || value[0] == '-' || value[0] == '.') {
    return "; write a number as in 0.5, with a point, and a list as in [1, 2]";
  }
  const bool bare_word = is_lower(value[0]) || is_upper(value[0]);
  return bare_word ? "; put text in quotes, and write true and false in lower case" : "";
}

template <class T>
std::optional<std::vector<T>> list_of(const toml::array& array, bool (toml::node::*fits)() const) {
  std::vector<T> list;
  for (const toml::node& item : array) {
    if (!(item.*fits)()) return std::nullopt;
    list.push_back(std::get<T>(setting_value(item)));
  }
  return list;
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& source) {
  refuse_deep_nesting(text, source);
  try {
    return toml::parse(text, source);
  } catch (const toml::parse_error& error) {
    const std::size_t line = error.source().begin.line;
    throw InputError(fmt::format("{}:{}: {}{}", source, line, printable(error.description()),
                                 toml_advice(line_at(text, text.empty() ? 1 : line))));
  }
}

std::string place_of(const toml::node& node) {
  const toml::source_region& region = node.source();
  return fmt::format("{}:{}", region.path ? *region.path : "TOML", region.begin.line);
}

void check_scenario_version(const toml::table& file) {
  constexpr int kScenarioVersion = 1;
  const toml::node* node = file.get("version");
  if (!node || node->value<int>() == kScenarioVersion) return;
  if (!node->is_number()) throw InputError(place_of(*node) + ": version needs a whole number");
  throw InputError(fmt::format("{}: version is {}, and this program reads version {}",
                               place_of(*node), to_toml(setting_value(*node)), kScenarioVersion));
}

SettingValue setting_value(const toml::node& node) {
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
  if (const auto* number = node.as_floating_point()) return number->get();
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* array = node.as_array()) {
    if (auto numbers = list_of<double>(*array, &toml::node::is_number)) return *numbers;
    if (auto texts = list_of<std::string>(*array, &toml::node::is_string)) return *texts;
  }
  throw InputError(fmt::format(
      "{}: a setting is true, false, a number, a text, or a list of numbers or of texts",
      place_of(node)));
}

}  // namespace vecgame::detail
