#include "planner/map/locator.hpp"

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

void set_slip(RolloutState& state, double angle) {
  state.slip = std::sin(angle);
  state.course = unit(state.heading + angle);
}

void Locator::reset(std::optional<double> s) {
  s_ = s && std::abs(*s) < kLargestNumber ? s : std::nullopt;
  last_.reset();
  before_.reset();
}

bool Locator::on_road(const Frenet& place, Point point, double leeway) const {
  const Station& station = road_[road_.cell(place.s).index];
  const double width = std::max(std::abs(station.left), std::abs(station.right));
  return distance(point, station.at) <= width + station.spacing + leeway * car_.length;
}

std::optional<RolloutState> Locator::locate(const CarState& seen) {
  before_ = last_;
  last_.reset();
  if (!plausible(seen, car_)) return std::nullopt;

  RolloutState state{
      .at = position(seen), .heading = seen.heading, .speed = std::max(seen.speed, 0.0)};
  set_slip(state, 0);
  if (before_) {
    const double reach = 2 * std::max(before_->speed, seen.speed) * period_ + car_.length;
    if (distance(position(*before_), state.at) > reach) before_.reset();
  }
  if (s_) state.place = road_.follow(state.at, *s_);
  if (!s_ || !on_road(state.place, state.at, before_ ? kLeewayAfterDriving : kLeewayAfterJump)) {
    state.place = road_.find(state.at, state.course);
    if (!on_road(state.place, state.at, kFarthestOffRoad)) return std::nullopt;
    if (s_) state.place.s = road_.same_lap(state.place.s, *s_);
  }
  s_ = state.place.s;
  last_ = seen;
  return state;
}

}  // namespace vecgame::detail::planning
