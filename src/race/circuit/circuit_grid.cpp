#include "race/circuit/circuit_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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

}  // namespace

CircuitGrid::CircuitGrid(const Track& track, const PerCar<Car>& cars, bool at_rest, RaceLine line)
    : track_(track),
      cars_(cars),
      car_length_(std::max(cars[kAttacker].length, cars[kDefender].length)),
      limits_{SpeedProfile(track, cars[kAttacker]), SpeedProfile(track, cars[kDefender])},
      at_rest_(at_rest),
      line_(std::move(line)) {
  if (track.length() >= kShortestRoad * car_length_) return;
  throw InputError(fmt::format(
      "the track is {:.4g} m long, too short for cars of {:.4g} m: it must be {} car lengths or "
      "more. Is it in metres, and meant for this car?",
      track.length(), car_length_, kShortestRoad));
}

Start CircuitGrid::draw(Random& random) const {
  const double where = random.uniform();
  const double seconds = random.uniform(1, 2);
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
  const auto point = [&](std::ptrdiff_t by) {
    const auto i =
        std::lround(s / track_.length() * static_cast<double>(count - !track_.closed())) + by;
    return line_[track_.closed() ? (i % count + count) % count
                                 : std::clamp<std::ptrdiff_t>(i, 0, count - 1)];
  };
  const Point before = position(point(-1)), here = position(point(0)), after = position(point(1));
  const Point chord = between(before, after);
  const Car& car = cars_[role];
  const double steering = steering_for(
      car, 2 * turn_between(between(before, here), between(here, after)) / norm(chord));
  const double pace =
      std::min(cars_[kDefender].top_speed / cars_[kAttacker].top_speed, kFastestLineStart);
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
  Start start{.s = placing.s};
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
  return start;
}

/// Already cornering, so that the centre moves along the road.
CarState CircuitGrid::state_at(Role role, double s, double offset) const {
  const Car& car = cars_[role];
  const TrackSample road = track_.at(s);
  const double steering = steering_for(car, road.curvature);
  return {road.x - offset * std::sin(road.heading), road.y + offset * std::cos(road.heading),
          road.heading - slip_angle(car, steering),
          at_rest_ ? 0 : std::min(limits_[kDefender].at(s), limits_[role].at(s)), steering};
}

}  // namespace vecgame::detail
