#include "planner/map/road.hpp"

#include <limits>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

/// Close enough that a lane can be taken as straight between stations.
constexpr double kStationsPerCarLength = 3;
/// Bounds the memory and the set-up time. A longer road gets stations further apart.
constexpr double kMostStations = 200'000;
/// The share of the road's spare width that the allowance may take on each side.
constexpr double kMostAllowance = 0.12;

double mean_half_width(const Track& track) {
  double sum = 0;
  for (const TrackPoint& point : track.points()) sum += point.left + point.right;
  return sum / 2 / static_cast<double>(track.points().size());
}

/// The centre line under a Gaussian window of deviation `blur`.
Point blurred_centre(const Track& track, double s, double blur) {
  constexpr int kTaps = 12;
  const Point middle = position(track.at(s));
  Point sum;
  double total = 0;
  for (int tap = -kTaps; tap <= kTaps; ++tap) {
    const double deviations = 3.0 * tap / kTaps;
    const double weight = std::exp(-deviations * deviations / 2);
    sum = moved(sum, between(middle, position(track.at(s + deviations * blur))), weight);
    total += weight;
  }
  return moved(middle, sum, 1 / total);
}

/// How far across a station the track's offset is `share` of its width on that side (1 is the
/// left edge and -1 the right). No step is longer than the distance left, so none crosses the edge.
double across_to(const Track& track, const Station& station, double s, double share) {
  double across = station.centre;
  for (int pass = 0; pass < 3; ++pass) {
    const TrackPlace place = track.project(station.across(across), s);
    const TrackSample sample = track.at(place.s);
    across += share * (share > 0 ? sample.left : sample.right) - place.offset;
  }
  return across;
}

}  // namespace

double curvature_through(Point before, Point here, Point after) {
  const Point in = between(before, here);
  const Point out = between(here, after);
  const Point chord = between(before, after);
  const double lengths = std::sqrt(dot(in, in) * dot(out, out) * dot(chord, chord));
  return lengths > 0 ? 2 * cross(in, out) / lengths : 0;
}

Road::Road(const Track& track, const Car& car, double allowance)
    : closed_(track.closed()),
      length_(track.length()),
      cells_(
          std::clamp(std::ceil(length_ * kStationsPerCarLength / car.length), 16.0, kMostStations)),
      step_(length_ / cells_),
      per_step_(1 / step_),
      stations_(static_cast<std::size_t>(cells_) + 1) {
  // Enough to open a kink to about the road's half-width, but not to shrink a small loop.
  const double blur = std::clamp(0.6 * mean_half_width(track), 0.6 * car.length, 2 * car.length);
  lay_stations(track, std::min(blur, length_ / 24));
  measure_edges(track, car.length / 2);
  for (Station& station : stations_) {
    const double spare = std::max(station.left - station.right - car.width, 0.0);
    station.allowance = std::min(allowance, kMostAllowance * spare);
    station.left -= station.allowance;
    station.right += station.allowance;
  }
}

std::size_t Road::neighbour(std::size_t i, std::ptrdiff_t by) const {
  const auto count = static_cast<std::ptrdiff_t>(pieces());
  const std::ptrdiff_t index = static_cast<std::ptrdiff_t>(i) + by;
  if (index >= 0 && index < count) return index;
  return closed_ ? (index % count + count) % count : std::clamp<std::ptrdiff_t>(index, 0, count);
}

void Road::lay_stations(const Track& track, double blur) {
  Point before = blurred_centre(track, -step_, blur);
  Point here = blurred_centre(track, 0, blur);
  for (std::size_t i = 0; i < stations_.size(); ++i) {
    const Point after = blurred_centre(track, static_cast<double>(i + 1) * step_, blur);
    const Point chord = between(before, after);
    stations_[i] = {.at = here,
                    .along = unit(std::atan2(chord.y, chord.x)),
                    .curvature = curvature_through(before, here, after),
                    .spacing = std::max(norm(chord) / 2, step_ / 16)};
    before = here;
    here = after;
  }
}

void Road::measure_edges(const Track& track, double half_body) {
  std::vector<double> rights(stations_.size());
  std::vector<double> lefts(stations_.size());
  for (std::size_t i = 0; i < stations_.size(); ++i) {
    const double s = static_cast<double>(i) * step_;
    stations_[i].centre = across_to(track, stations_[i], s, 0);
    rights[i] = across_to(track, stations_[i], s, -1);
    lefts[i] = across_to(track, stations_[i], s, 1);
  }
  const auto reach = static_cast<std::ptrdiff_t>(std::min(std::ceil(half_body / step_), cells_));
  for (std::size_t i = 0; i < stations_.size(); ++i) {
    Station& station = stations_[i];
    station.right = rights[i];
    station.left = lefts[i];
    for (std::ptrdiff_t by = -reach; by <= reach; ++by) {
      station.right = std::max(station.right, rights[neighbour(i, by)]);
      station.left = std::min(station.left, lefts[neighbour(i, by)]);
    }
  }
}

Frenet Road::follow(Point point, double near_s) const {
  Frenet place{near_s, 0};
  for (int pass = 0; pass < 64; ++pass) {
    const double from = place.s;
    place = refine(point, from);
    if (std::abs(place.s - from) < step_ / 2) break;
    // Short steps cannot leap from one leg of a hairpin to the other.
    place.s = std::clamp(place.s, from - 2 * step_, from + 2 * step_);
  }
  return place;
}

Frenet Road::find(Point point, Point direction) const {
  std::size_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < stations_.size(); ++i) {
    const Station& station = stations_[i];
    const double misfit = distance(point, station.at) +
                          (station.left - station.right) * (1 - dot(direction, station.along));
    if (misfit < least) {
      least = misfit;
      best = i;
    }
  }
  return follow(point, static_cast<double>(best) * step_);
}

}  // namespace vecgame::detail::planning
