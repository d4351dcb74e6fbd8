#include "io/tracks/sense.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/tracks/lap_search.hpp"
#include "world/plane.hpp"
#include "world/track_points.hpp"

namespace vecgame::detail {

namespace {

constexpr double kLeastRoadWidth = 0.05;  // Metres. A 1:43 car has 0.03.
constexpr double kWildStep = 1000;        // Times the median step.
constexpr double kAboutTurn = -0.94;      // The cosine of 160 degrees.

void check_wild_steps(const Reading& reading) {
  const std::vector<TrackPoint>& points = reading.points;
  const auto step = [&](std::size_t i) {
    return distance(position(points[i - 1]), position(points[i]));
  };
  std::vector<double> steps;
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (step(i) > 0) steps.push_back(step(i));
  }
  if (steps.size() < 4) return;
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::nth_element(steps.begin(), middle, steps.end());
  double ordinary = 0;
  for (const double each : steps) ordinary += each < kWildStep * *middle ? each : 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    // A long straight may have only its two ends, but is not many times the rest of the road.
    if (step(i) < kWildStep * *middle || step(i) < 10 * ordinary) continue;
    throw InputError(
        fmt::format("{}: the point is {:.6g} m from its neighbour, where the usual step is {:.3g} "
                    "m; mend or remove it",
                    place_of(reading, i == 1 && step(2) < step(1) / 10 ? 0 : i), step(i), *middle));
  }
}

}  // namespace

std::string place_of(const Reading& reading, std::size_t point) {
  return reading.lines.empty() ? fmt::format("point {}", point + 1)
                               : fmt::format("line {}", reading.lines[point]);
}

void check_steps(const Reading& reading) {
  check_wild_steps(reading);
  const std::vector<TrackPoint>& points = reading.points;
  const std::vector<std::size_t> kept = strides_of(points, median_width(points) / 4);
  const auto chord = [&](std::size_t k) {
    return between(position(points[kept[k - 1]]), position(points[kept[k]]));
  };
  for (std::size_t k = 2; k < kept.size(); ++k) {
    const Point before = chord(k - 1), after = chord(k);
    if (dot(before, after) > kAboutTurn * norm(before) * norm(after)) continue;
    throw InputError(place_of(reading, kept[k - 1]) +
                     ": the road doubles back on itself here. If the points are out of order, sort "
                     "them; if the wrong columns were read, name them with --columns");
  }
}

void keep_one_lap(Reading& reading) {
  std::vector<TrackPoint>& points = reading.points;
  const double width = median_width(points);
  const std::vector<std::size_t> kept = strides_of(points, width / 2);
  if (kept.size() < 8) return;
  const Point first = position(points[0]), second = between(first, position(points[kept[1]]));
  const Point ahead = moved({}, second, 1 / norm(second));
  const auto along = [&](std::size_t i) { return dot(between(first, position(points[i])), ahead); };
  for (std::size_t i = kept[4]; i + 1 < points.size(); ++i) {
    if (along(i - 1) >= 0 || along(i) < 0) continue;
    const Point piece = between(position(points[i - 1]), position(points[i]));
    const Point crossing = moved(position(points[i - 1]), piece, -along(i - 1) / dot(piece, ahead));
    if (distance(crossing, first) > 2 * width || dot(piece, ahead) < 0.5 * norm(piece)) continue;
    const Track lap({points.begin(), points.begin() + static_cast<std::ptrdiff_t>(i)}, true);
    double furthest = 0, s = 0;
    for (auto k = std::ranges::lower_bound(kept, i); k != kept.end() && furthest < 3 * width; ++k) {
      const TrackPlace place = lap.project(position(points[*k]), s);
      furthest = std::max(furthest, std::abs(place.offset));
      s = place.s;
    }
    if (furthest <= 0.75 * width && distance(crossing, first) <= 0.75 * width) {
      reading.notes.push_back(fmt::format(
          "dropped the last {} points, from {}, which run on past the start; one lap was kept",
          points.size() - i, place_of(reading, i)));
      points.resize(i);
      reading.closed = true;
    } else if (furthest < 2 * width && std::abs(s / lap.length() - 1) < 0.15 && !reading.closed) {
      throw InputError(
          place_of(reading, i) +
          ": from here the points go round again, beside the first lap. If these are "
          "two edges, add a column `side` that says left or right; if not, pass --open");
    }
    return;
  }
}

void check_widths(const Track& track) {
  const double width = median_width(track.points());
  if (width < kLeastRoadWidth) {
    throw InputError(
        fmt::format("the road is {:.3g} m wide, which no car fits; check the units, name "
                    "the columns with --columns, or pass --width",
                    width));
  }
  if (track.closed() && width > track.length() / 2) {
    throw InputError(
        fmt::format("the road is {:.3g} m wide and only {:.3g} m round; check the units, "
                    "name the columns with --columns, or pass --width",
                    width, track.length()));
  }
}

}  // namespace vecgame::detail
