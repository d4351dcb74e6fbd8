#include "report/page_json.hpp"

#include <vector>

#include "report/page_frame.hpp"
#include "report/page_numbers.hpp"

namespace vecgame::detail {

std::string page_text(const PageJson& json) {
  return json.dump(-1, ' ', false, PageJson::error_handler_t::replace);
}

std::string page_label(std::string_view name) {
  constexpr std::size_t kMostBytes = 200;
  if (name.size() <= kMostBytes) return std::string(name);
  std::size_t end = kMostBytes;
  while (end > 0 && (static_cast<unsigned char>(name[end]) & 0xC0U) == 0x80U) --end;
  return std::string(name.substr(0, end)) + "…";
}

std::string packed_lines(std::initializer_list<std::span<const Point>> lines) {
  constexpr Index kMostPoints = 6000;
  constexpr double kQuantum = 1e-3;
  NumberWriter numbers;
  for (const std::span<const Point> line : lines) {
    for (const auto axis : {&Point::x, &Point::y}) {
      std::vector<double> values;
      for (const Index k : spread_indices(std::ssize(line), kMostPoints)) {
        values.push_back(line[k].*axis);
      }
      numbers.series(values, kQuantum);
    }
  }
  return packed(numbers.bytes());
}

}  // namespace vecgame::detail
