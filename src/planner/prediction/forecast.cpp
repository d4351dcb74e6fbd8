#include "planner/prediction/forecast.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

/// Cars that cannot come within this many of their lengths of each other are out of reach.
constexpr double kReachLengths = 3;
constexpr double kLongWayOff = 1e4;  // Car lengths.
}  // namespace

Forecast::Forecast(const Setup& setup)
    : setup_(setup),
      locator_(setup.road, setup.opponent),
      habits_(setup),
      body_{setup.opponent.length, setup.opponent.width, setup.opponent.length,
            setup.opponent.width},
      fan_(kNames.size(), setup.horizon) {}

void Forecast::restart(std::optional<double> s, bool forget_laps) {
  locator_.reset(s);
  habits_.forget(forget_laps);
}

bool Forecast::watch(const Opponent& seen, const RolloutState& own, double time) {
  if (!std::isfinite(seen.acceleration + seen.position_error + seen.velocity_error)) return false;
  // A car that faces nobody knows where is looked for on the own car's side of a crossing.
  const double course = seen.oriented ? seen.heading + seen.slip : own.bearing;
  const std::optional<RolloutState> found =
      locator_.locate({seen.x, seen.y, course, seen.speed}, time);
  if (!found) return false;
  const Road& road = setup_.road;
  seen_ = seen;
  now_ = *found;
  now_.place.s = road.same_lap(now_.place.s, own.place.s);
  const Station& station = road[road.cell(now_.place.s).index];
  if (!seen.oriented) {
    now_.course = station.along;
    seen_.heading = now_.bearing = std::atan2(station.along.y, station.along.x);
    seen_.slip = 0;
  }
  const double beyond =
      std::max(now_.place.across - station.left, station.right - now_.place.across);
  in_lane_ = dot(station.along, now_.course) > 0.5 && beyond < setup_.opponent.length;
  const double elapsed = time - std::exchange(time_, time);
  habits_.watch(now_, seen.velocity_error, locator_.continued() ? elapsed : 0);
  within_reach_ = can_meet(own);
  return true;
}

bool Forecast::watch(const Obstacle& box, const RolloutState& own) {
  if (!(box.length >= 0 && box.width >= 0 && box.length + box.width + std::abs(box.heading) < 1e9))
    return false;
  const Road& road = setup_.road;
  const bool moved_on = !is_obstacle_ || distance(position(box), now_.at) > setup_.car.width;
  now_ = {
      position(box),
      unit(box.heading),
      box.heading,
      0,
      0,
      moved_on ? road.find(position(box), own.course) : road.follow(position(box), now_.place.s)};
  now_.place.s = road.same_lap(now_.place.s, own.place.s);
  const Point along = road[road.cell(now_.place.s).index].along;
  const double cos = std::abs(dot(along, now_.course)), sin = std::abs(cross(along, now_.course));
  body_ = {box.length, box.width, box.length * cos + box.width * sin,
           box.length * sin + box.width * cos};
  is_obstacle_ = true;
  const double gap = now_.place.s - own.place.s;
  within_reach_ = gap > 0 ? can_meet(own) : -gap < body_.along / 2 + 2 * setup_.car.length;
  return true;
}

void Forecast::watch_nobody(const RolloutState& own) {
  now_ = {moved(own.at, own.course, -kLongWayOff * setup_.car.length),
          own.course,
          own.bearing,
          0,
          0,
          own.place};
  seen_ = {.heading = own.bearing};
  within_reach_ = in_lane_ = false;
}

/// A car ahead may stop dead, so it matters from as far as the own car needs to stop after the
/// horizon. One behind matters if it could catch the own car while that brakes.
bool Forecast::can_meet(const RolloutState& own) const {
  const double time = setup_.horizon.duration();
  const double gap = now_.place.s - own.place.s;
  const bool ahead = gap > 0;
  const double speed = ahead ? own.speed : now_.speed;
  const double chase =
      speed * time + (ahead ? setup_.car : setup_.opponent).drive_limit * time * time / 2;
  const double stopping = own.speed * own.speed / (2 * setup_.envelope.braking());
  const double reach = ahead ? chase + 2 * stopping + (in_lane_ ? 0 : now_.speed * time)
                             : chase - std::min(stopping, own.speed * time / 2);
  return std::abs(gap) < std::max(reach, 0.0) + kReachLengths * setup_.overlap() +
                             (body_.along - setup_.opponent.length) / 2;
}

void Forecast::lay_out(const Frame& frame) {
  const double offset =
      offset_from(setup_.lanes.centre.line, setup_.road.cell(now_.place.s), now_.place.across);
  const Waypoint start{
      0,          now_.at.x, now_.at.y,    is_obstacle_ ? now_.bearing : seen_.heading,
      now_.speed, 0,         now_.place.s, offset};
  Poses& poses = fan_.begin(within_reach_ ? kNames.size() : 1, start, frame.origin, frame.origin_s);
  if (!is_obstacle_)
    return foresee({setup_, habits_, seen_, now_, in_lane_, braking()}, frame, poses);
  for (std::size_t j = 0; j < kNames.size(); ++j) {
    poses.set(0, j, between(frame.origin, now_.at), now_.course, now_.place.s - frame.origin_s);
    poses.at(j, 0, Poses::kOffset) = static_cast<float>(offset);
  }
  for (std::size_t k = 1; k <= setup_.horizon.steps; ++k) {
    std::copy_n(&poses.at(0, 0, Poses::kX), Poses::kFields * Poses::kBlock,
                &poses.at(0, k, Poses::kX));
  }
}

}  // namespace vecgame::detail::planning
