#include "planner/map/locator.hpp"

#include <utility>

#include "world/plane.hpp"

namespace vecgame::detail::planning {
namespace {

// Beyond these a state is a fault in the caller's sensors or units.
constexpr double kFarthestOffRoad = 50;  // Car lengths.
constexpr double kFastest = 3;           // Top speeds.
constexpr double kFastestInReverse = 0.1;
constexpr double kLargestNumber = 1e9;

// How many car lengths off its stretch of road a car may be before the whole road is searched.
// One that drove there has more, so that running wide does not put it on a neighbouring stretch.
constexpr double kLeewayAfterDriving = 4;
constexpr double kLeewayAfterJump = 1;

bool plausible(const CarState& state, const Car& car) {
  return std::abs(state.x) < kLargestNumber && std::abs(state.y) < kLargestNumber &&
         std::abs(state.heading) < kLargestNumber && state.speed <= kFastest * car.top_speed &&
         state.speed >= -kFastestInReverse * car.top_speed;
}

}  // namespace

void Locator::reset(std::optional<double> s) {
  s_ = s && std::abs(*s) < kLargestNumber ? s : std::nullopt;
  last_.reset();
}

bool Locator::on_road(const Frenet& place, Point point, double leeway) const {
  const Station& station = road_[road_.cell(place.s).index];
  const double width = std::max(std::abs(station.left), std::abs(station.right));
  return distance(point, station.at) <= width + station.spacing + leeway * car_.length;
}

std::optional<RolloutState> Locator::locate(const CarState& seen, double time) {
  const std::optional<CarState> before = std::exchange(last_, std::nullopt);
  if (!plausible(seen, car_)) return std::nullopt;

  RolloutState state{.at = position(seen),
                     .course = unit(seen.heading),
                     .bearing = seen.heading,
                     .speed = std::max(seen.speed, 0.0)};
  const double elapsed = time - std::exchange(last_time_, time);
  continued_ = before && distance(position(*before), state.at) <=
                             2 * std::max(before->speed, seen.speed) * elapsed + car_.length;
  if (s_) state.place = road_.follow(state.at, *s_);
  if (!s_ || !on_road(state.place, state.at, continued_ ? kLeewayAfterDriving : kLeewayAfterJump)) {
    state.place = road_.find(state.at, state.course);
    if (!on_road(state.place, state.at, kFarthestOffRoad)) return std::nullopt;
    if (s_) state.place.s = road_.same_lap(state.place.s, *s_);
  }
  s_ = state.place.s;
  last_ = seen;
  return state;
}

}  // namespace vecgame::detail::planning
