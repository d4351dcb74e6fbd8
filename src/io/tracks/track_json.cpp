#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "io/characters.hpp"
#include "io/json_file.hpp"
#include "io/tracks/reading.hpp"

namespace vecgame::detail {

namespace {

/// The pointer to the first of these keys that the file has, in either case; or else nothing.
std::string key_among(const JsonFile& file, std::initializer_list<std::string_view> keys) {
  for (const auto& entry : file.root().items()) {
    const bool list = entry.value().is_array() && !entry.value().empty();
    if (list && std::ranges::count(keys, lower_case(entry.key())) > 0) return '/' + entry.key();
  }
  return "";
}

/// From a list of [x, y], or of objects with x and y.
std::vector<Point> points_at(const JsonFile& file, const std::string& list) {
  std::vector<Point> points;
  file.for_each(list, [&](const std::string& at) {
    const bool named = file.find(at)->is_object();
    points.push_back(
        {file.number(at + (named ? "/x" : "/0")), file.number(at + (named ? "/y" : "/1"))});
  });
  return points;
}

/// From a list of x and a list of y. Empty if the file lacks either.
std::vector<Point> points_of(const JsonFile& file, const std::string& xs, const std::string& ys) {
  std::vector<Point> points;
  if (xs.empty() || ys.empty()) return points;
  file.for_each(xs, [&](const std::string& at) {
    points.push_back({file.number(at), file.number(ys + at.substr(xs.size()))});
  });
  if (file.find(ys)->size() != points.size()) file.refuse(ys, "it is longer than " + xs.substr(1));
  return points;
}

Reading forza_centre_line(const JsonFile& file) {
  Reading reading;
  file.for_each("/centerline_waypoints/wpnts", [&](const std::string& at) {
    reading.points.push_back({file.number(at + "/x_m"), file.number(at + "/y_m"),
                              file.number(at + "/d_right"), file.number(at + "/d_left")});
  });
  return reading;
}

/// Gathers the pointers to the lists of positions, in whatever GeoJSON nests them.
void find_geojson_lines(const JsonFile& file, const std::string& at,
                        std::vector<std::string>& lines) {
  const auto inner = [&](const std::string& each) { find_geojson_lines(file, each, lines); };
  const nlohmann::json* const type = file.find(at + "/type");
  if (!type) return;
  if (*type == "FeatureCollection") file.for_each(at + "/features", inner);
  if (*type == "GeometryCollection") file.for_each(at + "/geometries", inner);
  if (*type == "MultiPolygon") {
    file.for_each(at + "/coordinates", [&](const std::string& polygon) {
      file.for_each(polygon, [&](const std::string& each) { lines.push_back(each); });
    });
  }
  if (*type == "Feature") inner(at + "/geometry");
  if (*type == "LineString") lines.push_back(at + "/coordinates");
  if (*type == "MultiLineString" || *type == "Polygon") {
    file.for_each(at + "/coordinates", [&](const std::string& each) { lines.push_back(each); });
  }
}

Reading geojson_line(const JsonFile& file) {
  constexpr double kRadians = std::numbers::pi / 180;
  std::vector<std::string> lines;
  find_geojson_lines(file, "", lines);
  if (lines.empty()) file.refuse("", "this GeoJSON has no LineString or Polygon");
  std::vector<std::vector<Point>> outline;
  for (const std::string& line : lines) {
    std::vector<Point>& points = outline.emplace_back();
    for (const Point& at : points_at(file, line)) {
      if (std::abs(at.x) > 360 || std::abs(at.y) > 90) {
        file.refuse(fmt::format("{}/{}", line, points.size()),
                    "GeoJSON needs a longitude and then a latitude, in degrees");
      }
      points.push_back({at.x * kRadians, at.y * kRadians});
    }
  }
  return road_of_outline(std::move(outline));
}

/// From a list of objects, each with x, y and a colour. Empty if the first has no colour.
std::vector<Cone> cones_at(const JsonFile& file, const std::string& list) {
  std::vector<Cone> cones;
  for (const char* key : {"/color", "/colour", "/tag", "/type", "/class", "/cone_type", "/side"}) {
    if (!cones.empty() || !file.find(list + "/0" + key)) continue;
    for (const Point& at : points_at(file, list)) {
      const std::string place = fmt::format("{}/{}{}", list, cones.size(), key);
      const nlohmann::json* const tag = file.find(place);
      const auto side = tag && tag->is_string() ? cone_side(tag->get<std::string>()) : std::nullopt;
      if (!side) file.refuse(place, "a cone needs to be blue, yellow, orange or unknown");
      cones.push_back({at, *side});
    }
  }
  return cones;
}

}  // namespace

Reading read_track_json(std::string_view text, const std::string& source) {
  const JsonFile file(text, source);
  if (file.find("/centerline_waypoints")) return forza_centre_line(file);
  for (const char* key : {"/features", "/geometry", "/geometries", "/coordinates"}) {
    if (file.find(key)) return geojson_line(file);
  }
  const auto key = [&](std::initializer_list<std::string_view> keys) {
    return key_among(file, keys);
  };
  if (std::vector<Cone> cones = cones_at(file, key({"cones"})); !cones.empty())
    return road_of_cones(std::move(cones), source);
  const auto edge = [&](const std::string& list, const std::string& xs, const std::string& ys) {
    return list.empty() ? points_of(file, xs, ys) : points_at(file, list);
  };
  const std::vector<Point> centre = points_of(file, key({"x"}), key({"y"}));
  std::vector<Point> one = edge(key({"left", "inner", "left_edge", "left_boundary"}),
                                key({"x_i", "left_x", "x_left", "inner_x", "x_inner"}),
                                key({"y_i", "left_y", "y_left", "inner_y", "y_inner"}));
  std::vector<Point> other = edge(key({"right", "outer", "right_edge", "right_boundary"}),
                                  key({"x_o", "right_x", "x_right", "outer_x", "x_outer"}),
                                  key({"y_o", "right_y", "y_right", "outer_y", "y_outer"}));
  if (!one.empty() && !other.empty()) {
    if (centre.size() == one.size() && centre.size() == other.size())
      return road_about(centre, one, other);
    return road_between(std::move(one), std::move(other), source);
  }
  if (centre.empty()) {
    file.refuse("",
                "a track in JSON is GeoJSON, ForzaETH's waypoints, a list of cones with x, y and "
                "color, two edges as lists left and right of "
                "[x, y], or lists X, Y, X_i, Y_i, X_o and Y_o");
  }
  Reading reading{.widths = Reading::Widths::kMissing};
  for (const Point& at : centre) reading.points.push_back({at.x, at.y});
  return reading;
}

}  // namespace vecgame::detail
