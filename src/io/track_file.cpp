#include "io/track_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "base/embedded.hpp"
#include "base/names.hpp"
#include "io/table/columns.hpp"
#include "io/track_columns.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

std::span<const EmbeddedFile> embedded_tracks();

namespace {

constexpr double kF1tenthWidth = 2.2;
constexpr double kLargestF1tenthExtent = 300;

std::vector<TrackPoint> read_track_points(Table& table, const TrackColumns& columns,
                                          bool needs_widths) {
  std::vector<TrackPoint> points;
  for_each_row(table, columns.count, [&](const TableRow& row) {
    const auto value = [&](TrackColumn column) {
      return table.number(row, column.index) * column.scale;
    };
    const auto width = [&](TrackColumn column) {
      const double metres = value(column);
      if (metres < 0) table.refuse(row, column.index, "a width cannot be negative");
      return metres;
    };
    TrackPoint point{value(columns.x), value(columns.y)};
    if (columns.geographic && std::abs(point.y) > std::numbers::pi / 2) {
      table.refuse(row, columns.y.index, "a latitude lies between -90 and 90 degrees");
    }
    if (columns.geographic && std::abs(point.x) > 2 * std::numbers::pi) {
      table.refuse(row, columns.x.index, "a longitude lies between -180 and 360 degrees");
    }
    if (needs_widths && columns.right) {
      point.right = width(*columns.right);
      point.left = width(*columns.left);
    }
    points.push_back(point);
  });
  return points;
}

/// Longitudes and latitudes, in radians on the WGS 84 ellipsoid, become metres east and north on
/// the plane that touches it at the first point. Lengths 10 km away are wrong by about one part in
/// a million.
void flatten_earth(std::vector<TrackPoint>& points) {
  constexpr double kEquatorRadius = 6378137;
  constexpr double kEccentricitySquared = 6.69437999014e-3;
  const TrackPoint origin = points.front();
  // From the earth's centre: towards the origin's meridian, to its east, and along the axis.
  const auto from_centre = [&](const TrackPoint& point) {
    const double sine = std::sin(point.y);
    const double normal = kEquatorRadius / std::sqrt(1 - kEccentricitySquared * sine * sine);
    const double from_axis = normal * std::cos(point.y);
    return std::array{from_axis * std::cos(point.x - origin.x),
                      from_axis * std::sin(point.x - origin.x),
                      normal * (1 - kEccentricitySquared) * sine};
  };
  const auto base = from_centre(origin);
  for (TrackPoint& point : points) {
    const auto place = from_centre(point);
    point.x = place[1];
    point.y = (place[2] - base[2]) * std::cos(origin.y) - (place[0] - base[0]) * std::sin(origin.y);
  }
}

/// How far the points reach from the first, along either axis.
double extent_of(const std::vector<TrackPoint>& points) {
  double extent = 0;
  for (const TrackPoint& point : points) {
    extent = std::max({extent, std::abs(point.x - points[0].x), std::abs(point.y - points[0].y)});
  }
  return extent;
}

/// Read as metres, degrees make a whole track smaller than a model car, or than its own width.
bool looks_like_degrees(const std::vector<TrackPoint>& points) {
  const TrackPoint& first = points.front();
  const double nearer = std::min(std::abs(first.x), std::abs(first.y));
  const double farther = std::max(std::abs(first.x), std::abs(first.y));
  const double extent = extent_of(points);
  if (nearer > 90 || farther > 360 || extent == 0) return false;
  const bool wider_than_long = extent < first.left + first.right;
  if (extent < 0.5) return farther > 1 || wider_than_long;
  return wider_than_long && extent < 0.002 * static_cast<double>(points.size());
}

void set_track_width(std::vector<TrackPoint>& points, double width) {
  for (TrackPoint& point : points) point.right = point.left = width / 2;
}

TrackFile track_from_text(std::string_view text, const std::string& source,
                          const TrackFileOptions& options) {
  const auto refusal = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", source, cause));
  };
  Notes notes;
  Table table(text, source);
  const TrackColumns columns = find_track_columns(table, !options.width, notes);
  std::vector<TrackPoint> points = read_track_points(table, columns, !options.width);
  if (options.width) set_track_width(points, *options.width);
  if (columns.geographic) {
    notes.emplace_back(
        "latitude and longitude were converted to metres east and north of the first point");
    flatten_earth(points);
  } else if (looks_like_degrees(points)) {
    throw refusal(
        "the points look like latitude and longitude, not metres; name the columns latitude and "
        "longitude to have them converted");
  }
  if (!options.width && !columns.right) {
    if (!columns.race_line || extent_of(points) > kLargestF1tenthExtent) {
      throw refusal(
          "it gives no widths; add the columns right and left, or width, or pass --width");
    }
    set_track_width(points, kF1tenthWidth);
    notes.push_back(fmt::format(
        "a race line has no widths, so F1TENTH's usual {} m is assumed; --width sets another",
        kF1tenthWidth));
  }
  try {
    TrackFile file{Track(std::move(points), options.closed), {}};
    for (std::string& note : notes) file.warnings.push_back({std::move(note), std::nullopt});
    for (const TrackWarning& warning : file.track.warnings()) file.warnings.push_back(warning);
    return file;
  } catch (const InputError& error) {
    throw refusal(error.what());
  }
}

}  // namespace

std::vector<std::string_view> built_in_tracks() {
  std::vector<std::string_view> names;
  for (const EmbeddedFile& file : embedded_tracks()) names.push_back(file.stem());
  return names;
}

TrackFile parse_track(std::string_view text, const std::string& source,
                      const TrackFileOptions& options) {
  if (options.width && !(*options.width > 0 && std::isfinite(*options.width))) {
    throw InputError(fmt::format("--width needs a number above 0, not {}", *options.width));
  }
  return track_from_text(text, source, options);
}

TrackFile read_track(const std::string& name_or_path, const TrackFileOptions& options) {
  for (const EmbeddedFile& file : embedded_tracks()) {
    if (file.stem() == name_or_path) return parse_track(file.text, name_or_path, options);
  }
  std::error_code error;
  if (name_or_path != "-" && name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, error)) {
    throw InputError(fmt::format("no such file, and {}",
                                 unknown_name("track", name_or_path, built_in_tracks())));
  }
  return parse_track(read_text(name_or_path, kMaxTableBytes), name_or_path, options);
}

}  // namespace vecgame::detail
