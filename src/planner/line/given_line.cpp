#include "planner/line/given_line.hpp"

#include <string>

#include "vecgame/error.hpp"
#include "world/number_text.hpp"

namespace vecgame::detail::planning {
namespace {

/// The share of a loop that a user's line may leave out between two points.
constexpr double kLongestGivenGap = 0.15;

[[noreturn]] void refuse_point(const RaceLine& points, std::size_t i, const std::string& cause) {
  throw InputError("race_line: point " + std::to_string(i + 1) + ", at (" +
                   place_text(points[i].x) + ", " + place_text(points[i].y) + "), " + cause);
}

void check_numbers(const RaceLine& points) {
  if (points.size() < 2) throw InputError("race_line: it needs two points or more");
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!(std::abs(points[i].x) + std::abs(points[i].y) < 1e9))
      refuse_point(points, i, "is not a place");
    if (!(points[i].speed >= 0 && points[i].speed < 1e9))
      refuse_point(points, i, "has the speed " + number_text(points[i].speed));
  }
}

/// Each point's distance along the track, counting on from the first.
std::vector<double> distances_along(const Track& track, const Car& car, const RaceLine& points) {
  const auto on_road = [&](Point at, TrackPlace place) {
    const TrackSample road = track.at(place.s);
    // A map's widths are those to the nearest wall, and its corners reach further.
    const double width = std::max(road.left, road.right) * (track.walls() ? 2 : 1);
    return distance(at, position(road)) < width + car.length;
  };
  std::vector<double> all;
  double furthest = -kNoLimit;
  std::optional<std::size_t> backward;  // Another track's line is the likelier cause, so it waits.
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point at = position(points[i]);
    TrackPlace place = all.empty() ? track.project(at) : track.project(at, all.back());
    if (!on_road(at, place) && !all.empty()) {
      place = track.project(at);
      if (track.closed())
        place.s = all.back() + std::remainder(place.s - all.back(), track.length());
    }
    if (!on_road(at, place))
      refuse_point(points, i, "is off the track; is it this track's line, in metres?");
    furthest = std::max(furthest, place.s);
    if (!backward && place.s < furthest - 4 * car.length) backward = i;
    if (!all.empty() && !backward && track.closed() &&
        place.s - all.back() > kLongestGivenGap * track.length() &&
        distance(at, position(points[i - 1])) > 4 * car.length)
      refuse_point(points, i, "is too far from the one before it");
    all.push_back(place.s);
  }
  if (backward) refuse_point(points, *backward, "runs against the track; reverse one of them");
  return all;
}

}  // namespace

GivenLine read_given_line(const Track& track, const Car& car, const RaceLine& points) {
  check_numbers(points);
  const std::vector<double> s = distances_along(track, car, points);
  const double covered = (std::ranges::max(s) - s.front()) / track.length();
  if (covered < 1 - kLongestGivenGap)
    throw InputError("race_line: it covers only " + number_text(100 * covered, 2) +
                     " % of the track");

  const bool timed = std::ranges::any_of(points, [](const RacePoint& at) { return at.speed > 0; });
  GivenLine given{{{}, track.closed()}, s.front()};
  std::vector<Knot>& knots = given.loop.knots;
  const auto add = [&](Point at, double speed) {
    // Points that crowd together are mostly noise, and would kink a curve through them.
    if (!knots.empty() && distance(knots.back().at, at) < car.length / 16) return;
    const double cap =
        timed ? std::clamp(speed, car.top_speed / 100, car.top_speed) : car.top_speed;
    knots.push_back({at, 0, cap, at, 1});
  };
  if (!track.closed() && s.front() > car.length) {
    add(position(track.at(0)), points.front().speed);
    given.first_s = 0;
  }
  const double end = s.front() + track.length() - car.length / 16;
  for (std::size_t i = 0; i < points.size() && (!track.closed() || s[i] < end); ++i) {
    if (i == 0 || s[i] >= s[i - 1]) add(position(points[i]), points[i].speed);
  }
  if (!track.closed() && s.back() < track.length() - car.length)
    add(position(track.at(track.length())), points.back().speed);
  if (track.closed() && distance(knots.front().at, knots.back().at) < car.length / 16)
    knots.pop_back();
  if (knots.size() < 2) throw InputError("race_line: it needs two points or more");
  return given;
}

}  // namespace vecgame::detail::planning
