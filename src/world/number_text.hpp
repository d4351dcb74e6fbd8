#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace vecgame::detail {

/// A number for a message, the same in every locale.
inline std::string number_text(double number, int digits = 4) {
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.data(), text.data() + text.size(), number,
                                     std::chars_format::general, digits);
  return {text.data(), written.ptr};
}

/// A coordinate, to the centimetre however far it is from the origin.
inline std::string place_text(double metres) {
  return number_text(std::round(metres * 100) / 100 + 0.0, 12);
}

}  // namespace vecgame::detail
