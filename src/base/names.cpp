#include "base/names.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>

namespace vecgame::detail {
namespace {

constexpr std::size_t kLongestNameShown = 80;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

/// A dotted key is as near as its last part, since people leave out the table's name.
std::size_t name_distance(std::string_view name, std::string_view known) {
  return std::min(edit_distance(name, known),
                  edit_distance(name, known.substr(known.rfind('.') + 1)) + 1);
}

}  // namespace

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& known) {
  name = name.substr(0, kLongestNameShown);
  const std::string message = fmt::format("unknown {} \"{}\"", kind, name);
  if (known.empty()) return message + "; there are none to choose from";
  const std::string_view nearest = *std::min_element(
      known.begin(), known.end(),
      [&](auto a, auto b) { return name_distance(name, a) < name_distance(name, b); });
  if (name_distance(name, nearest) <= std::max<std::size_t>(2, name.size() / 3)) {
    return fmt::format("{}; did you mean \"{}\"?", message, nearest);
  }
  return fmt::format("{}; choose from {}", message, fmt::join(known, ", "));
}

}  // namespace vecgame::detail
