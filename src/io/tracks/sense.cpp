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

/// For a path that comes back to its first point. Returns the point from which it goes round again
/// beside the first lap, if it does that.
std::optional<std::size_t> keep_first_lap(Reading& reading) {
  std::vector<TrackPoint>& points = reading.points;
  const double width = median_width(points);
  const std::vector<std::size_t> kept = strides_of(points, width / 2);
  if (kept.size() < 8) return std::nullopt;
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
      return i;
    }
    break;
  }
  return std::nullopt;
}

/// A receiver is out by metres, however narrow the road is said to be.
double blur_of(const Reading& reading) {
  constexpr double kGpsRoad = 8, kLeastGpsExtent = 100;
  const auto is_far = [](const TrackPoint& point) {
    return norm(position(point)) > kLeastGpsExtent;
  };
  return std::max(median_width(reading.points),
                  reading.geographic && std::ranges::any_of(reading.points, is_far) ? kGpsRoad : 0);
}

/// The last point within `reach` of a place before the path goes three times as far from it, and
/// the way from `first` to there.
std::pair<std::size_t, double> last_near(std::span<const TrackPoint> points, std::size_t first,
                                         Point place, double reach) {
  std::pair<std::size_t, double> last = {first, 0};
  double way = 0;
  for (std::size_t i = first + 1;
       i < points.size() && distance(position(points[i]), place) < 3 * reach; ++i) {
    way += distance(position(points[i - 1]), position(points[i]));
    if (distance(position(points[i]), place) <= reach) last = {i, way};
  }
  return last;
}

}  // namespace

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

std::string place_of(const Reading& reading, std::size_t point) {
  return reading.lines.empty() ? fmt::format("point {}", point + 1)
                               : fmt::format("line {}", reading.lines[point]);
}

void check_turns(const Reading& reading) {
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

void drop_standing(Reading& reading) {
  const std::vector<TrackPoint>& points = reading.points;
  const double reach = blur_of(reading) / 2;
  std::vector<TrackPoint> kept;
  std::vector<std::size_t> lines, stops;
  const auto keep = [&](TrackPoint point, std::size_t i) {
    kept.push_back(point);
    if (!reading.lines.empty()) lines.push_back(reading.lines[i]);
  };
  double driven = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [last, way] = last_near(points, i, position(points[i]), reach);
    if (way <= 3 * reach || last < i + 5) {
      for (keep(points[i], i);
           i < last && distance(position(points[i + 1]), position(points[last])) > reach / 2; ++i)
        keep(points[i + 1], i + 1);
      driven += 1;
      continue;
    }
    TrackPoint middle = points[i];
    for (std::size_t k = i + 1; k <= last; ++k) {
      middle.x += (points[k].x - middle.x) / static_cast<double>(k - i + 1);
      middle.y += (points[k].y - middle.y) / static_cast<double>(k - i + 1);
    }
    while (!kept.empty() && distance(position(kept.back()), position(middle)) <= reach)
      kept.pop_back();
    lines.resize(std::min(lines.size(), kept.size()));
    keep(middle, i);
    stops.push_back(i);
    i = last_near(points, last, position(middle), reach).first;
  }
  // Points that are out of order wander everywhere, and must be refused.
  if (stops.empty() || driven < 8 * static_cast<double>(stops.size())) return;
  reading.notes.push_back(
      fmt::format("dropped {} points at which the car stood, from {}{}",
                  points.size() - kept.size(), place_of(reading, stops[0]),
                  stops.size() > 1 ? fmt::format(", in {} places", stops.size()) : ""));
  reading.points = std::move(kept);
  reading.lines = std::move(lines);
}

void keep_one_lap(Reading& reading) {
  std::vector<TrackPoint>& points = reading.points;
  const std::size_t count = points.size();
  const std::optional<std::size_t> again = keep_first_lap(reading);
  if (points.size() < count) return;
  const bool logged = reading.widths != Reading::Widths::kGiven;
  if (const auto lap = logged ? find_lap(points, blur_of(reading)) : std::nullopt) {
    reading.notes.push_back(
        fmt::format("one lap was kept, from {}; dropped the {} points before it and the {} after, "
                    "with any pit lane",
                    place_of(reading, lap->first), lap->first, count - lap->end));
    const auto cut = [&](auto& list) {
      list.resize(lap->end);
      list.erase(list.begin(), list.begin() + static_cast<std::ptrdiff_t>(lap->first));
    };
    cut(points);
    if (!reading.lines.empty()) cut(reading.lines);
    reading.closed = true;
  } else if (again) {
    throw InputError(place_of(reading, *again) +
                     ": from here the points go round again, beside the first lap. If these are "
                     "two edges, add a column `side` that says left or right; if not, pass --open");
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
