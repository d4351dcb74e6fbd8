#include "planner/map/racing_line.hpp"

#include <string>

#include "vecgame/error.hpp"
#include "world/number_text.hpp"

namespace vecgame::detail::planning {
namespace {

/// Prices of length are in units of the mean squared curvature of the smoothest line.
constexpr std::array<LinePrices, 5> kPricesTried = {{{0, 1}, {0, 0.5}, {1, 1}, {4, 1}, {4, 0}}};
/// A user's line may be smoothed by this many car widths, to take the corners off its pieces.
constexpr double kGivenSlack = 0.03;
/// The share of a loop that a user's line may leave out between two points.
constexpr double kLongestGivenGap = 0.15;

[[noreturn]] void refuse_point(const RaceLine& points, std::size_t i, const std::string& cause) {
  throw InputError("race_line: point " + std::to_string(i + 1) + ", at (" +
                   number_text(points[i].x) + ", " + number_text(points[i].y) + "), " + cause);
}

struct Placed {
  Frenet place;
  double speed = 0;
};

void check_numbers(const RaceLine& points) {
  if (points.size() < 2) throw InputError("race_line: it needs two points or more");
  const bool timed = std::ranges::any_of(points, [](const RacePoint& at) { return at.speed != 0; });
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (!(std::abs(points[i].x) + std::abs(points[i].y) < 1e9))
      refuse_point(points, i, "is not a place");
    if (timed && !(points[i].speed >= 0 && points[i].speed < 1e9)) {
      refuse_point(points, i, "has the speed " + number_text(points[i].speed));
    }
  }
}

/// The points along the road, without any that fall behind an earlier one.
std::vector<Placed> place_points(const Road& road, const Car& car, const RaceLine& points) {
  std::vector<Placed> placed;
  const auto on_road = [&](std::size_t i, Frenet place) {
    const Station& station = road[road.cell(place.s).index];
    return distance(position(points[i]), station.at) <
           std::max(station.left, -station.right) + station.allowance + car.length;
  };
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Point at = position(points[i]);
    Frenet place = placed.empty() ? Frenet{} : road.follow(at, placed.back().place.s);
    if (placed.empty() || !on_road(i, place)) {
      const std::size_t next = std::min(i + 1, points.size() - 1);
      const Point way = between(position(points[next - 1]), position(points[next]));
      place = road.find(at, unit(std::atan2(way.y, way.x)));
      if (!placed.empty()) place.s = road.same_lap(place.s, placed.back().place.s);
    }
    if (!on_road(i, place))
      refuse_point(points, i, "is off the track; is it this track's line, in metres?");
    const double gain = placed.empty() ? road.step() : place.s - placed.back().place.s;
    if (gain < -4 * car.length)
      refuse_point(points, i, "runs against the track; reverse one of them");
    if (road.closed() && gain > kLongestGivenGap * road.length())
      refuse_point(points, i, "is too far from the one before it");
    if (gain > 0) placed.push_back({place, points[i].speed});
  }
  return placed;
}

/// Makes the points span one whole lap from the first, or the whole of an open road.
void span_road(const Road& road, std::vector<Placed>& placed) {
  const double covered = (placed.back().place.s - placed.front().place.s) / road.length();
  if (covered < 1 - kLongestGivenGap) {
    throw InputError("race_line: it covers only " + number_text(100 * covered, 2) +
                     " % of the track");
  }
  Placed last = road.closed() ? placed.front() : placed.back();
  last.place.s += road.length();
  std::erase_if(placed, [&](const Placed& each) { return each.place.s >= last.place.s; });
  placed.push_back(last);
}

}  // namespace

Line fastest_line(const Road& road, const std::vector<Gate>& gates, const Envelope& envelope) {
  const auto lap_time = [&](const Line& line) {
    return times_along(road, line, speeds_along(road, line, envelope, true), envelope.car).back();
  };
  Line best = line_through(road, gates, envelope.car);
  double least = lap_time(best), bending = 0;
  for (const LanePoint& point : best)
    bending += std::pow(point.curvature, 2) / static_cast<double>(best.size());
  for (const LinePrices prices : kPricesTried) {
    Line line = line_through(road, gates, envelope.car, {prices.length * bending, prices.widening});
    const double time = lap_time(line);
    if (time < least) best = std::move(line);
    least = std::min(least, time);
  }
  return best;
}

Lane given_line(const Road& road, const std::vector<Gate>& gates, const Car& car,
                const RaceLine& points) {
  check_numbers(points);
  std::vector<Placed> placed = place_points(road, car, points);
  span_road(road, placed);
  const bool timed = std::ranges::any_of(placed, [](const Placed& at) { return at.speed > 0; });
  const double first = placed.front().place.s;
  std::vector<Gate> narrow(gates.size());
  Profile caps;
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const double s = std::max(
        road.same_lap(static_cast<double>(i) * road.step(), first + road.length() / 2), first);
    const auto to =
        std::upper_bound(placed.begin() + 1, placed.end() - 1, s,
                         [](double wanted, const Placed& each) { return wanted < each.place.s; });
    const Placed& from = to[-1];
    const double piece = to->place.s - from.place.s;
    const double share = (s - from.place.s) / piece;
    const double across =
        std::clamp(from.place.across + share * (to->place.across - from.place.across),
                   gates[i].right, gates[i].left);
    // Between far points the line is free to round off, and so it is where a gate has dented it.
    const double slack = kGivenSlack * (car.width + 4 * share * (1 - share) * piece);
    narrow[i] = {std::max(across - slack, gates[i].right), std::min(across + slack, gates[i].left)};
    if (timed)
      caps.push_back(std::max(from.speed + share * (to->speed - from.speed), car.top_speed / 100));
  }
  return {line_through(road, narrow, car), std::move(caps)};
}

}  // namespace vecgame::detail::planning
