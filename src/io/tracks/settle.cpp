#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/tracks/earth.hpp"
#include "io/tracks/sense.hpp"
#include "world/plane.hpp"
#include "world/walls.hpp"

namespace vecgame::detail {

namespace {

constexpr double kF1tenthWidth = 2.2, kCircuitWidth = 10;
constexpr double kLargestF1tenthExtent = 300, kLargestIndoorExtent = 100;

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

/// A receiver with no fix reports 0, 0, which is in the open sea.
void drop_missing_fixes(Reading& reading) {
  const auto no_fix = [](const TrackPoint& point) { return point.x == 0 && point.y == 0; };
  const auto far_from_there = [](const TrackPoint& point) { return norm(position(point)) > 0.01; };
  std::vector<TrackPoint>& points = reading.points;
  const auto count = std::ranges::count_if(points, no_fix);
  if (count == 0 || std::ranges::none_of(points, far_from_there)) return;
  const std::string first =
      place_of(reading, std::ranges::find_if(points, no_fix) - points.begin());
  reading.notes.push_back(
      fmt::format("{}{} at latitude and longitude 0, 0, and was dropped for having no fix", first,
                  count > 1 ? fmt::format(", with {} more, is", count - 1) : " is"));
  std::size_t kept = 0;
  for (std::size_t i = 0; i < reading.lines.size(); ++i) {
    if (!no_fix(points[i])) reading.lines[kept++] = reading.lines[i];
  }
  reading.lines.resize(kept);
  std::erase_if(points, no_fix);
}

void convert_to_metres(Reading& reading) {
  if (reading.geographic) {
    drop_missing_fixes(reading);
    reading.notes.emplace_back(
        "latitude and longitude were converted to metres east and north of the first point");
    const Point origin = position(reading.points.front());
    for (TrackPoint& point : reading.points) {
      const Point flat = flattened(position(point), origin);
      point.x = flat.x, point.y = flat.y;
    }
  } else if (looks_like_degrees(reading.points)) {
    throw InputError(
        "the points look like latitude and longitude, not metres; name the columns latitude and "
        "longitude, in the file or with --columns, to have them converted");
  }
}

void assume_width(Reading& reading) {
  const double extent = extent_of(reading.points);
  const bool race_line = reading.widths == Reading::Widths::kOfRaceLine;
  if (reading.widths == Reading::Widths::kMissing ||
      (race_line && extent > kLargestF1tenthExtent)) {
    throw InputError(
        "it gives no widths; add the columns right and left, or width, or pass --width");
  }
  const double width = race_line || extent < kLargestIndoorExtent ? kF1tenthWidth : kCircuitWidth;
  set_track_width(reading.points, width);
  reading.notes.push_back(fmt::format(
      "{} {} m is assumed; --width sets another",
      race_line ? "a race line has no widths, so F1TENTH's usual" : "it has no widths, so", width));
}

void note_width_in_walls(const Track& track, const Walls& walls, Notes& notes) {
  constexpr int kAlong = 400, kAcross = 10;
  int inside = 0;
  for (int k = 0; k < kAlong * kAcross; ++k) {
    const TrackSample road = track.at(track.length() * k / (kAlong * kAcross));
    const double offset = (road.left + road.right) * (k % kAcross + 0.5) / kAcross - road.right;
    const Point at = moved(position(road), unit(road.heading + std::numbers::pi / 2), offset);
    const Point cell = rotated(between(walls.origin, at), -walls.yaw);
    const auto index = [&](double metres) {
      return static_cast<int>(std::clamp(std::round(metres / walls.cell), -1.0, 1e9));
    };
    inside += walls.is_free(index(cell.x), index(cell.y)) ? 0 : 1;
  }
  if (const int percent = 100 * inside / (kAlong * kAcross); percent > 0)
    notes.push_back(
        fmt::format("at this width {} % of the road lies inside the map's walls, which are then "
                    "ignored; leave --width out to keep them",
                    percent));
}

TrackFile settled(Reading& reading, const TrackFileOptions& options) {
  std::vector<TrackPoint>& points = reading.points;
  const auto unusable = [](const TrackPoint& p) {
    return !(std::abs(p.x) + std::abs(p.y) + std::abs(p.left + p.right) <= 4e9);
  };
  // Track has the message for these, and the checks below could not cope with them.
  if (points.size() < 2 || std::ranges::any_of(points, unusable)) {
    if (reading.widths != Reading::Widths::kGiven || options.width) set_track_width(points, 1);
    return {Track(points, options.closed)};
  }
  if (options.width) set_track_width(points, *options.width);
  convert_to_metres(reading);
  if (!options.width && reading.widths != Reading::Widths::kGiven) assume_width(reading);
  if (options.closed) reading.closed = options.closed;
  check_wild_steps(reading);
  if (reading.widths != Reading::Widths::kGiven) drop_standing(reading);
  if (!reading.closed || options.closed == true) keep_one_lap(reading);
  check_turns(reading);
  TrackFile file{Track(std::move(points), reading.closed), {}, 0, std::move(reading.backdrop)};
  check_widths(file.track);
  if (const auto start = options.start ? options.start : reading.start)
    file.track = started_at(file.track, *start);
  // A width that is given overrules the map's walls, as it does a file's widths.
  if (options.width && reading.walls)
    note_width_in_walls(file.track, *reading.walls, reading.notes);
  file.guesses = reading.notes.size() + reading.placed_notes.size();
  if (!options.width) file.track = file.track.with_walls(std::move(reading.walls));
  for (std::string& note : reading.notes) file.warnings.push_back({std::move(note), std::nullopt});
  std::ranges::move(reading.placed_notes, std::back_inserter(file.warnings));
  std::ranges::move(reading.flaws, std::back_inserter(file.warnings));
  std::ranges::copy(file.track.warnings(), std::back_inserter(file.warnings));
  return file;
}

}  // namespace

Track started_at(const Track& track, const StartPose& start) {
  std::vector<TrackPoint> points(track.points().begin(), track.points().end());
  const TrackPlace place = track.project(start.at);
  const TrackSample road = track.at(place.s);
  if (std::abs(place.offset) > 2 * (road.left + road.right)) {
    throw InputError(fmt::format("the start ({}, {}) is {:.3g} m from the road", start.at.x,
                                 start.at.y, std::abs(place.offset)));
  }
  if (std::cos(start.heading - road.heading) < 0) {
    std::ranges::reverse(points);
    for (TrackPoint& point : points) std::swap(point.left, point.right);
  }
  const auto remoteness = [&](const TrackPoint& point) {
    return distance(position(point), position(road));
  };
  if (track.closed()) {
    std::rotate(points.begin(), std::ranges::min_element(points, {}, remoteness), points.end());
  }
  return Track(std::move(points), track.closed());
}

TrackFile settle(Reading reading, const std::string& source, const TrackFileOptions& options) {
  try {
    return settled(reading, options);
  } catch (const InputError& error) {
    // What was assumed may be the cause.
    std::string assumed;
    for (const std::string& note : reading.notes) assumed += fmt::format(" ({})", note);
    throw InputError(fmt::format("{}: {}{}", source, error.what(), assumed));
  }
}

}  // namespace vecgame::detail
