#include <fmt/format.h>

#include <numbers>
#include <pugixml.hpp>

#include "io/characters.hpp"
#include "io/table/number_text.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

namespace {

/// The points of a recorded track's segments in order, or those of a route.
std::vector<pugi::xml_node> gpx_points(pugi::xml_node path) {
  std::vector<pugi::xml_node> points;
  for (const pugi::xml_node point : path.children("rtept")) points.push_back(point);
  for (const pugi::xml_node segment : path.children("trkseg")) {
    for (const pugi::xml_node point : segment.children("trkpt")) points.push_back(point);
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
  std::vector<pugi::xml_node> longest;
  int paths = 0;
  for (const pugi::xml_node path : document.child("gpx").children()) {
    std::vector<pugi::xml_node> points = gpx_points(path);
    paths += !points.empty();
    if (points.size() > longest.size()) longest = std::move(points);
  }
  if (longest.empty())
    throw InputError(source +
                     ": this XML has no GPX track or route; single waypoints make no road");
  Reading reading{.widths = Reading::Widths::kUnknowable, .geographic = true};
  if (paths > 1)
    reading.notes.push_back(
        fmt::format("of its {} tracks and routes, the one with most points was taken", paths));
  for (const pugi::xml_node point : longest) {
    const auto radians = [&](const char* name, double most) {
      const auto degrees = parse_plain_number(trim_blanks(point.attribute(name).value()));
      if (degrees && std::abs(*degrees) <= most) return *degrees * std::numbers::pi / 180;
      throw refusal(point.offset_debug(),
                    fmt::format("{} needs degrees from -{} to {}", name, most, most));
    };
    reading.points.push_back({radians("lon", 180), radians("lat", 90)});
  }
  return reading;
}

}  // namespace vecgame::detail
