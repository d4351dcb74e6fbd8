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
std::vector<double> distances_along(const Track& track, const RoomToWalls& room, const Car& car,
                                    const RaceLine& points) {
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
    // Where a map's road splits, the line may take the branch that the centre line does not.
    const bool on_floor = track.walls() && room(at, place.s) > -car.width;
    if (!on_road(at, place) && !all.empty() && (!on_floor || on_road(at, track.project(at)))) {
      place = track.project(at);
      if (track.closed())
        place.s = all.back() + std::remainder(place.s - all.back(), track.length());
    }
    if (!on_road(at, place) && !on_floor)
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

void note_off_road(const RoomToWalls& room, const RaceLine& points, std::span<const double> s,
                   std::vector<TrackWarning>& notes) {
  double off = 0, furthest = 0;
  Point worst;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double beyond = -room(position(points[i]), s[i]);
    off += beyond > 0 ? 100 / static_cast<double>(points.size()) : 0;
    if (beyond > furthest) furthest = beyond, worst = position(points[i]);
  }
  if (off < 1) return;
  notes.push_back({number_text(std::round(off)) + " % of the race line is off the road, by up to " +
                       number_text(furthest, 2) + " m near (" + place_text(worst.x) + ", " +
                       place_text(worst.y) +
                       "); if it was made for another map or frame, move it or leave it out",
                   worst});
}

/// A lap that was logged from rest has them. On an open road, those at the end are meant.
void bridge_zeros(RaceLine& points, bool closed, std::vector<TrackWarning>& notes) {
  std::vector<std::size_t> moving;
  const double crawl = std::ranges::max(points, {}, &RacePoint::speed).speed / 50;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (points[i].speed > crawl) moving.push_back(i);
  }
  std::vector<std::size_t> bridged;
  for (std::size_t i = 0; i < (closed ? points.size() : moving.back()); ++i) {
    const auto next = std::ranges::lower_bound(moving, i);
    if (next != moving.end() && *next == i) continue;
    const std::size_t after = next == moving.end() ? moving.front() : *next,
                      before = next != moving.begin() ? next[-1]
                               : closed               ? moving.back()
                                                      : after;
    points[i].speed = std::min(points[before].speed, points[after].speed);
    bridged.push_back(i);
  }
  if (bridged.empty()) return;
  notes.push_back(
      {"the race line's speed is zero, or nearly, at " + std::to_string(bridged.size()) +
           " of its points, from point " + std::to_string(bridged[0] + 1) +
           "; they were given the speeds beside them. Write others in, or slow the car with a zone",
       position(points[bridged[0]])});
}

/// Compares the mean speed that is asked for with what the car could do on the same line.
void note_speeds(const RaceLine& points, Loop loop, const Envelope& envelope,
                 std::vector<TrackWarning>& notes) {
  constexpr double kFarAbove = 1.4, kFarBelow = 0.12;
  double asked = 0, possible = 0;
  for (const RacePoint& point : points) asked += point.speed / static_cast<double>(points.size());
  for (Knot& knot : loop.knots) knot.cap = envelope.car.top_speed;
  loop.find_speeds(envelope, false);
  for (const Knot& knot : loop.knots) possible += knot.speed / static_cast<double>(loop.size());
  if (asked > kFarBelow * possible &&
      asked < std::min(kFarAbove * envelope.car.top_speed, 2 * possible) &&
      std::ranges::any_of(points, [&](const RacePoint& point) {
        return point.speed <= 1.01 * envelope.car.top_speed;
      }))
    return;
  notes.push_back(
      {"the race line asks for " + number_text(asked, 3) +
       " m/s on average, and this car can drive it at " + number_text(possible, 3) +
       (asked > possible
            ? ", which it will. If the unit is km/h or another, name the column as in speed_kmh"
            : ". If that column is no speed in m/s, leave it out")});
}

}  // namespace

GivenLine read_given_line(const Track& track, const RoomToWalls& room, const Envelope& envelope,
                          RaceLine points) {
  const Car& car = envelope.car;
  check_numbers(points);
  const std::vector<double> s = distances_along(track, room, car, points);
  const double covered = (std::ranges::max(s) - s.front()) / track.length();
  if (covered < 1 - kLongestGivenGap)
    throw InputError("race_line: it covers only " + number_text(100 * covered, 2) +
                     " % of the track");

  const bool timed = std::ranges::any_of(points, [](const RacePoint& at) { return at.speed > 0; });
  GivenLine given{{{}, track.closed()}, s.front()};
  note_off_road(room, points, s, given.notes);
  if (timed) bridge_zeros(points, track.closed(), given.notes);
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
  if (timed && knots.size() > 3) note_speeds(points, given.loop, envelope, given.notes);
  return given;
}

}  // namespace vecgame::detail::planning
