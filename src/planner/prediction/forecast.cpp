#include "planner/prediction/forecast.hpp"

#include <utility>

namespace vecgame::detail::planning {
namespace {

constexpr std::size_t kLifts = 2, kSpeedsUp = 3, kMovesLeft = 4, kLiftsLeft = 6;

// In time scales.
/// An acceleration, and a drift across the road, that its line does not explain last this long.
constexpr double kSurgeTime = 1.2;
constexpr double kDriftTime = 1.5;
/// A car that uses the racing line returns to it in this long.
constexpr double kReturnTime = 8;
/// After this long the own car will have answered a change of pace, so it need go no further.
constexpr double kAnswerTime = 2;

/// A move to the side is this many times the car's usual wander, or the tracker's doubt.
constexpr double kWanders = 1.8;
constexpr double kVelocityDoubts = 0.5;
constexpr double kPositionDoubts = 1;
/// A car that has been seen to move about may begin a move with this share of its grip. That
/// starts from this wander, in car widths for each time scale, and holds in full from twice it.
constexpr double kSwerve = 0.2;
constexpr double kRestlessWander = 0.2;
/// The share of its grip by which a car lifts or speeds up, beyond what is expected.
constexpr double kPedalDoubt = 0.15;

/// Cars that cannot come within this many of their lengths of each other are out of reach.
constexpr double kReachLengths = 3;
constexpr double kLongWayOff = 1e4;  // Car lengths.
/// It may have been braking unseen, and be slower by this many times the tracker's doubt.
constexpr double kUnseenBraking = 1.5;

double beyond_noise(double value, double noise) {
  return value == 0 ? 0 : value * value * value / (value * value + noise * noise);
}

}  // namespace

Forecast::Forecast(const Setup& setup)
    : setup_(setup),
      locator_(setup.road, setup.opponent),
      habits_(setup),
      body_{setup.opponent.length, setup.opponent.width, setup.opponent.length,
            setup.opponent.width},
      samples_(setup.horizon.steps + 1),
      waypoints_(kNames.size() * samples_.size()),
      poses_(kNames.size(), samples_.size()) {}

Trajectories Forecast::trajectories() const {
  return {waypoints_.data(), static_cast<Index>(size()), std::ssize(samples_)};
}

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

/// Fills `samples_` with the car's way along its line, at one of four paces.
void Forecast::drive(std::size_t action) {
  const Road& road = setup_.road;
  const Car& car = setup_.opponent;
  const double step = setup_.horizon.step, scale = time_scale(car);
  const auto fading = [&](double time_scales) { return std::exp(-step / (time_scales * scale)); };
  const double surge_left = fading(kSurgeTime), drift_left = fading(kDriftTime),
               answer_left = fading(kAnswerTime);
  const double returning = (1 - fading(kReturnTime)) * habits_.lean();

  Sample at{now_.place, road.cell(now_.place.s), now_.speed};
  samples_[0] = at;
  const double sign = action == kSpeedsUp ? 1 : action == kExpected ? 0 : -1;
  at.speed = std::max(
      at.speed + sign * (action == kStops ? kUnseenBraking : 1) * seen_.velocity_error, 0.0);
  double push = sign * kPedalDoubt * car.grip, surge = 0, drift = habits_.drift();
  double astray = at.place.across - habits_.usual_across(at.cell);
  for (std::size_t k = 1; k < samples_.size(); ++k) {
    const Station& station = road[at.cell.index];
    const double s_per_metre =
        in_lane_ ? road.s_per_metre(station, at.place.across) : dot(station.along, now_.course);
    const Cell ahead = road.cell(at.place.s + at.speed * step * s_per_metre);
    const double usual =
        in_lane_ ? at.speed * (habits_.speed_factor(at.cell, ahead) - 1) / step : 0;
    if (k == 1) surge = beyond_noise(seen_.acceleration - usual, 2 * seen_.velocity_error / scale);
    const double wanted =
        action == kStops ? std::min(-braking(), seen_.acceleration) : usual + surge + push;
    const double speed =
        std::clamp(at.speed + step * std::clamp(wanted, -car.grip, car.drive_limit), 0.0,
                   std::max(car.top_speed, now_.speed + seen_.velocity_error));
    const double way = step * (at.speed + speed) / 2;
    const double moving = way / (step * std::max(now_.speed, setup_.envelope.creep()));
    const Cell cell = road.cell(at.place.s + way * s_per_metre);
    const double back = astray * returning * moving * (1 - habits_.trust_at(cell));
    const double aside =
        in_lane_ ? habits_.shift(at.cell, cell) + drift * step * std::min(moving, 1.0) - back : 0;
    const double forward = std::sqrt(std::max(way * way - aside * aside, way * way / 4));
    at.place = {at.place.s + forward * s_per_metre, at.place.across + aside};
    samples_[k] = at = {at.place, road.cell(at.place.s), speed, at.travelled + way};
    astray -= back;
    surge *= surge_left;
    drift *= drift_left;
    push *= answer_left;
  }
}

/// How far to one side of its expected line the car may be.
double Forecast::sidestep(std::size_t sample) const {
  const double time = setup_.horizon.step * static_cast<double>(sample);
  const double rate = kWanders * habits_.wander() + kVelocityDoubts * seen_.velocity_error;
  const Car& car = setup_.opponent;
  const double restless =
      std::clamp(habits_.wander() * time_scale(car) / car.width / kRestlessWander - 1, 0.0, 1.0);
  return kPositionDoubts * seen_.position_error +
         std::min((rate + restless * kSwerve * car.grip * time / 2) * time,
                  samples_[sample].travelled / 3);
}

void Forecast::draw(std::size_t action, double side, const Frame& frame) {
  const Road& road = setup_.road;
  // The stations only approximate the plane, so each candidate is moved to begin at the car.
  const Point misfit = between(road.point_at(samples_[0].cell, now_.place.across), now_.at);
  Waypoint* const path = &waypoints_[action * samples_.size()];
  for (std::size_t k = 0; k < samples_.size(); ++k) {
    const Sample& sample = samples_[k];
    const Station& station = road[sample.cell.index];
    const double aside = k > 0 && side != 0 ? side * sidestep(k) : 0;
    const double inset = setup_.opponent.width / 2 - station.allowance;
    const double across =
        std::clamp(sample.place.across + aside, std::min(station.right + inset, now_.place.across),
                   std::max(station.left - inset, now_.place.across));
    const Point at = in_lane_ && k > 0 ? moved(road.point_at(sample.cell, across), misfit, 1)
                                       : moved(moved(now_.at, now_.course, sample.travelled),
                                               {-now_.course.y, now_.course.x}, aside);
    path[k] = {.time = setup_.horizon.step * static_cast<double>(k),
               .x = at.x,
               .y = at.y,
               .speed = sample.speed,
               .s = sample.place.s,
               .offset = offset_from(setup_.lanes.centre.line, sample.cell, across)};
  }
  Point body = unit(seen_.heading);
  double heading = seen_.heading;
  for (std::size_t k = 0; k < samples_.size(); ++k) {
    if (k > 0 && in_lane_) {
      // The body swings round to its path as it rolls along.
      const Point chord =
          between(position(path[k - 1]), position(path[std::min(k + 1, samples_.size() - 1)]));
      const double way = samples_[k].travelled - samples_[k - 1].travelled;
      const double turn = cross(body, chord) / std::max(norm(chord), 1e-9) *
                          std::min(2 * way / setup_.opponent.length, 1.0);
      body = rotated(body, turn);
      heading += turn;
      path[k].curvature = turn / std::max(way, 1e-9);
    }
    path[k].heading = heading;
    poses_.set(k, action, between(frame.origin, position(path[k])), body,
               path[k].s - frame.origin_s);
  }
}

void Forecast::lay_out(const Frame& frame) {
  if (is_obstacle_) {
    const double offset =
        offset_from(setup_.lanes.centre.line, setup_.road.cell(now_.place.s), now_.place.across);
    std::ranges::fill(waypoints_,
                      Waypoint{0, now_.at.x, now_.at.y, now_.bearing, 0, 0, now_.place.s, offset});
    for (std::size_t k = 0; k < waypoints_.size(); ++k) {
      poses_.set(k / kNames.size(), k % kNames.size(), between(frame.origin, now_.at), now_.course,
                 now_.place.s - frame.origin_s);
    }
    return;
  }
  for (std::size_t action = 0; action < std::min(size(), kMovesLeft); ++action) {
    drive(action);
    draw(action, 0, frame);
    if (!within_reach_ || (action != kExpected && action != kLifts)) continue;
    const std::size_t left = action == kExpected ? kMovesLeft : kLiftsLeft;
    draw(left, 1, frame);
    draw(left + 1, -1, frame);
  }
}

}  // namespace vecgame::detail::planning
