#include "race/circuit/circuit_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "race/circuit/racer.hpp"
#include "race/circuit/road_surface.hpp"
#include "vecgame/error.hpp"
#include "vecgame/world/vehicle.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

// In car lengths.
constexpr double kShortestRoad = 6;
constexpr double kLeastStartGap = 1.25;
constexpr double kStandingStartGap = 4;  // For each second of a moving start's gap.

/// The share of the line's speed at which a car can start on it with its tyres not yet loaded.
constexpr double kFastestLineStart = 0.85;

constexpr double kStartShareOfOpenRoad = 0.1;

/// From one car of a field to the next: car lengths on a grid, and seconds when rolling.
constexpr double kGridSpacing = 2.5;
constexpr double kRollingHeadway = 0.7;
/// Radians in a car length, for cars that start side by side.
constexpr double kMostGridBend = 0.15;
constexpr int kMostDraws = 100;

}  // namespace

CircuitGrid::CircuitGrid(const Track& track, const std::vector<Car>& cars, bool at_rest,
                         RaceLine line)
    : track_(track),
      cars_(cars),
      car_length_(std::ranges::max(cars, {}, &Car::length).length),
      at_rest_(at_rest),
      line_(std::move(line)) {
  for (const Car& car : cars) limits_.emplace_back(track, car);
  const double lengths =
      std::max(kShortestRoad, (track.closed() ? 3.0 : 6.0) * static_cast<double>(cars.size() - 1));
  if (track.length() >= lengths * car_length_) return;
  throw InputError(fmt::format(
      "the track is {:.4g} m long, too short for {}cars of {:.4g} m: it must be {} car lengths or "
      "more. Is it in metres, and meant for this car?",
      track.length(), cars.size() > 2 ? fmt::format("{} ", cars.size()) : "", car_length_,
      lengths));
}

Start CircuitGrid::draw(Random& random, Draw given, std::span<const Roadblock> obstacles) const {
  for (int draws = 1;; ++draws) {
    Start start = cars_.size() != 2 ? draw_field(random, given) : draw_pair(random, given);
    const auto clear = [&](const Roadblock& each) { return clear_of(start, each); };
    if (draws == kMostDraws || std::ranges::all_of(obstacles, clear)) return start;
  }
}

Start CircuitGrid::draw_abreast(Random& random, Draw given,
                                std::span<const Roadblock> obstacles) const {
  const double where = Draw::either(given.place, random) * track_.length();
  const double width = std::ranges::max(cars_, {}, &Car::width).width;
  const double aside = Draw::either(given.gap, random) < 0.5 ? width : -width;
  const double first = track_.closed() ? where : car_length_ + kStartShareOfOpenRoad * where;
  for (double s = first; s < (track_.closed() ? first : 0) + track_.length();
       s += car_length_ / 2) {
    const auto suits = [&](double lengths) {
      const TrackSample road = track_.at(s + lengths * car_length_);
      return std::min(road.left, road.right) > 2 * width &&
             std::abs(road.curvature) * car_length_ < kMostGridBend;
    };
    Start start = place({{s, s}, {aside, -aside}});
    const auto clear = [&](const Roadblock& each) { return clear_of(start, each); };
    if (std::ranges::all_of(std::array{-1, 0, 1, 2, 3}, suits) &&
        std::ranges::all_of(obstacles, clear))
      return start;
  }
  throw InputError(fmt::format(
      "grid = \"abreast\" needs a straight that is {:.3g} m wide, and the track has none",
      4 * width));
}

bool CircuitGrid::clear_of(const Start& start, const Roadblock& obstacle) const {
  return std::ranges::all_of(roles_of(cars_.size()), [&](Role role) {
    const double ahead = gap_along(track_, start.s[role], obstacle.s);
    const double speed = start.cars[role].speed, body = obstacle.box.length / 2 + car_length_;
    return ahead < -body || ahead > 3 * body + 1.5 * speed * speed / cars_[role].grip;
  });
}

/// As much of `wanted` as leaves room for the whole field.
double CircuitGrid::field_gap(double wanted) const {
  const double room = (track_.closed() ? 0.85 : 0.45) * track_.length();
  return std::min(std::max(wanted, kGridSpacing * car_length_),
                  room / std::max(static_cast<double>(cars_.size()) - 1, 1.0));
}

Start CircuitGrid::draw_field(Random& random, Draw given) const {
  const double where = Draw::either(given.place, random) * track_.length();
  double s = track_.closed() ? where : car_length_ / 2 + kStartShareOfOpenRoad * where;
  const double slowest = std::ranges::min(cars_, {}, &Car::top_speed).top_speed;
  const double gap = field_gap(at_rest_ ? 0 : kRollingHeadway * slowest);
  Start start{{}, {}};
  for (const Role role : roles_of(cars_.size())) {
    const TrackSample road = track_.at(s);
    const double aside = std::clamp(std::min(road.left, road.right) - 1.5 * cars_[role].width, 0.0,
                                    cars_[role].width);
    CarState state = at_rest_        ? state_at(role, s, role % 2 == 0 ? aside : -aside)
                     : line_.empty() ? state_at(role, s, 0)
                                     : state_on_line(role, s);
    state.speed = std::min({state.speed, gap / kRollingHeadway, slowest});
    start.cars.push_back(state);
    start.s.push_back(s);
    s += gap;
  }
  return start;
}

Start CircuitGrid::draw_pair(Random& random, Draw given) const {
  const double where = Draw::either(given.place, random);
  const double seconds = 1 + Draw::either(given.gap, random);
  Placing placing;
  if (track_.closed()) {
    placing.s[kDefender] = where * track_.length();
    placing.s[kAttacker] = placing.s[kDefender] - distance_in(seconds, placing.s[kDefender], -1);
  } else {
    // Near the beginning, to leave road to race on.
    placing.s[kAttacker] = car_length_ / 2 + where * kStartShareOfOpenRoad * track_.length();
    placing.s[kDefender] = placing.s[kAttacker] + distance_in(seconds, placing.s[kAttacker], 1);
  }
  Start start = place(placing);
  for (const Role role : kRoles) {
    if (!line_.empty()) start.cars[role] = state_on_line(role, placing.s[role]);
  }
  return start;
}

/// A centre line can bend more tightly than a car can, and a start there may have no way on.
CarState CircuitGrid::state_on_line(Role role, double s) const {
  const auto count = std::ssize(line_);
  const auto beside = static_cast<std::ptrdiff_t>(point_beside(line_, track_, s));
  const auto point = [&](std::ptrdiff_t by) {
    const std::ptrdiff_t i = beside + by;
    return line_[track_.closed() ? (i % count + count) % count
                                 : std::clamp<std::ptrdiff_t>(i, 0, count - 1)];
  };
  const Point before = position(point(-1)), here = position(point(0)), after = position(point(1));
  const Point chord = between(before, after);
  const Car& car = cars_[role];
  const double steering = steering_for(
      car, 2 * turn_between(between(before, here), between(here, after)) / norm(chord));
  const double pace =
      std::min(std::ranges::min(cars_, {}, &Car::top_speed).top_speed / cars_[kAttacker].top_speed,
               kFastestLineStart);
  return {here.x, here.y, std::atan2(chord.y, chord.x) - slip_angle(car, steering),
          at_rest_ ? 0 : pace * point(0).speed, steering};
}

/// How far the defender goes in that time at its limit, kept to a gap that the road can hold.
double CircuitGrid::distance_in(double seconds, double from_s, double direction) const {
  constexpr int kSlices = 64;
  double covered = at_rest_ ? seconds * kStandingStartGap * car_length_ : 0;
  for (int slice = 0; slice < kSlices && !at_rest_; ++slice) {
    const double half = seconds / kSlices / 2 * limits_[kDefender].at(from_s + direction * covered);
    covered += seconds / kSlices * limits_[kDefender].at(from_s + direction * (covered + half));
  }
  return std::clamp(covered, kLeastStartGap * car_length_, 0.45 * track_.length());
}

Start CircuitGrid::place(const Placing& placing) const {
  if (cars_.size() == 1)
    return {{state_at(kAttacker, placing.s[kAttacker], placing.offset[kAttacker])},
            {placing.s[kAttacker]}};
  Start start{.s = {placing.s.begin(), placing.s.end()}};
  for (const Role role : kRoles) {
    const double s = placing.s[role];
    const bool on_length =
        track_.closed() ? std::abs(s) <= 1e3 * track_.length() : s >= 0 && s <= track_.length();
    if (!on_length || !(std::abs(placing.offset[role]) <= track_.length())) {
      throw InputError(
          fmt::format("the {} cannot start at s = {}, offset {}: the track is {:.6g} m long",
                      role_name(role), s, placing.offset[role], track_.length()));
    }
    start.cars[role] = state_at(role, s, placing.offset[role]);
  }
  // A car just short of the finish line is behind one just past it, not a lap ahead.
  start.s[kAttacker] =
      start.s[kDefender] + gap_along(track_, start.s[kDefender], start.s[kAttacker]);
  const double gap = field_gap(kRollingHeadway * start.cars[kDefender].speed);
  for (const Role role : roles_of(cars_.size()).subspan(2)) {
    start.s.push_back(start.s.back() + gap);
    if (!track_.closed() && start.s.back() > track_.length()) {
      throw InputError(fmt::format("{} would start past the road's end; start the defender sooner",
                                   role_name(role)));
    }
    start.cars.push_back(state_at(role, start.s.back(), 0));
  }
  return start;
}

/// Already cornering, so that the centre moves along the road.
CarState CircuitGrid::state_at(Role role, double s, double offset) const {
  const Car& car = cars_[role];
  const TrackSample road = track_.at(s);
  const double steering = steering_for(car, road.curvature);
  return {road.x - offset * std::sin(road.heading), road.y + offset * std::cos(road.heading),
          road.heading - slip_angle(car, steering),
          at_rest_ ? 0
                   : std::min(limits_[std::min<std::size_t>(kDefender, cars_.size() - 1)].at(s),
                              limits_[role].at(s)),
          steering};
}

}  // namespace vecgame::detail
