#include "planner/tracker.hpp"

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

void set_slip(Mover& mover, double angle) {
  mover.slip = std::sin(angle);
  mover.course = unit(mover.heading + angle);
}

void Tracker::reset(std::optional<double> s) {
  s_ = s && std::abs(*s) < kLargestNumber ? s : std::nullopt;
  last_.reset();
  before_.reset();
}

bool Tracker::on_road(const RoadPlace& place, Point point, double leeway) const {
  const Station& station = road_[road_.knot(place.s).index];
  const double width = std::max(std::abs(station.left), std::abs(station.right));
  return distance(point, station.at) <= width + station.spacing + leeway * car_.length;
}

std::optional<Mover> Tracker::locate(const CarState& state) {
  before_ = last_;
  last_.reset();
  if (!plausible(state, car_)) return std::nullopt;

  Mover mover{.at = position(state), .heading = state.heading, .speed = std::max(state.speed, 0.0)};
  set_slip(mover, 0);
  if (before_) {
    const double reach = 2 * std::max(before_->speed, state.speed) * period_ + car_.length;
    if (distance(position(*before_), mover.at) > reach) before_.reset();
  }
  if (s_) mover.place = road_.follow(mover.at, *s_);
  if (!s_ || !on_road(mover.place, mover.at, before_ ? kLeewayAfterDriving : kLeewayAfterJump)) {
    mover.place = road_.find(mover.at, mover.course);
    if (!on_road(mover.place, mover.at, kFarthestOffRoad)) return std::nullopt;
    if (s_) mover.place.s = road_.same_lap(mover.place.s, *s_);
  }
  s_ = mover.place.s;
  last_ = state;
  return mover;
}

}  // namespace vecgame::detail::planning
