#include <fmt/format.h>

#include <numbers>
#include <pugixml.hpp>

#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

namespace {

/// The name without any namespace's prefix.
bool is_named(pugi::xml_node node, std::string_view name) {
  const std::string_view whole = node.name();
  return whole.substr(whole.find(':') + 1) == name;
}

/// The points of a recorded track's segments in order, or those of a route.
std::vector<pugi::xml_node> gpx_points(pugi::xml_node path) {
  std::vector<pugi::xml_node> points;
  for (const pugi::xml_node part : path.children()) {
    if (is_named(part, "rtept")) points.push_back(part);
    for (const pugi::xml_node point : part.children()) {
      if (is_named(point, "trkpt")) points.push_back(point);
    }
  }
  return points;
}

}  // namespace

Reading read_gpx(std::string_view text, const std::string& source) {
  const auto refusal = [&](std::ptrdiff_t offset, std::string_view cause) {
    return InputError(fmt::format("{}: {}: {}", source, line_and_column(text, offset), cause));
  };
  if (text.size() > kMaxJsonBytes) {
    throw InputError(fmt::format("{}: too large; the limit for GPX is {} MiB", source,
                                 kMaxJsonBytes / kMebibyte));
  }
  pugi::xml_document document;
  const pugi::xml_parse_result parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed)
    throw refusal(parsed.offset, fmt::format("this is not valid XML: {}", parsed.description()));
  const auto radians = [&](pugi::xml_node point, const char* name, double most) {
    const auto degrees = parse_number(trim_blanks(point.attribute(name).value()), '.');
    if (degrees && std::abs(*degrees) <= most) return *degrees * std::numbers::pi / 180;
    throw refusal(point.offset_debug(),
                  fmt::format("{} needs degrees from -{} to {}", name, most, most));
  };
  std::vector<std::vector<Point>> lines;
  for (const pugi::xml_node path : document.document_element().children()) {
    std::vector<Point> line;
    for (const pugi::xml_node point : gpx_points(path))
      line.push_back({radians(point, "lon", 180), radians(point, "lat", 90)});
    if (!line.empty()) lines.push_back(std::move(line));
  }
  if (lines.empty())
    throw InputError(source +
                     ": this XML has no GPX track or route; single waypoints make no road");
  return road_of_outline(std::move(lines));
}

}  // namespace vecgame::detail
