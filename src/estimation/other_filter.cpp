#include "estimation/other_filter.hpp"

#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// The share of its grip by which a car's acceleration changes in a time scale: across its way,
/// and along it. Any car may stamp on its brakes, so none is trusted for having been smooth.
constexpr double kSwerving = 0.3;
constexpr double kPedalling = 0.53;
/// The number of time scales for which an acceleration tends to last.
constexpr double kManoeuvreTime = 5;
/// The slip angle of a body at its full grip, and the doubt about that, in radians.
constexpr double kUsualDrift = 0.08;

}  // namespace

OtherFilter::OtherFilter(const OtherModel& model, double time, const Guess& first)
    : time_(time), heading_(first.heading), heading_seen_at_(first.heading ? time : -INFINITY) {
  const Car& car = model.car;
  belief_.restart(kX, first.at.x, first.error);
  belief_.restart(kY, first.at.y, first.error);
  belief_.restart(kVx, first.speed * first.along.x, first.sideways_error);
  belief_.restart(kVy, first.speed * first.along.y, first.sideways_error);
  const Point more = moved({}, first.along, first.speed_error - first.sideways_error);
  belief_.diffuse_together({0, 0, more.x, more.y}, 1);
  for (const Entry axis : {kAx, kAy}) belief_.restart(axis, 0, 0.4 * car.grip);
  belief_.restart(kDrift, kUsualDrift / car.grip, kUsualDrift / car.grip);
}

/// In the worst direction.
double OtherFilter::deviation(Entry first) const {
  const auto& spread = belief_.covariance;
  const double a = spread[first][first], b = spread[first + 1][first + 1];
  return std::sqrt((a + b) / 2 + norm({(a - b) / 2, spread[first][first + 1]}));
}

bool OtherFilter::moving() const { return norm(velocity()) > 2.5 * deviation(kVx); }

void OtherFilter::advance_to(const OtherModel& model, double time) {
  const double scale = time_scale(model.car);
  const int steps = static_cast<int>(std::ceil(std::abs(time - time_) / (scale / 2)));
  const double step = (time - time_) / std::max(steps, 1);
  time_ = time;
  for (int k = 0; k < steps; ++k) {
    // In a bend the acceleration turns with the car.
    const double turn =
        moving() ? step * cross(velocity(), acceleration()) / dot(velocity(), velocity()) : 0;
    std::array<Gaussian<kEntries>::Vector, kDrift> change{};
    for (const std::size_t axis : {0, 1}) {
      change[kX + axis][kVx + axis] = change[kVx + axis][kAx + axis] = step;
      change[kX + axis][kAx + axis] = step * step / 2;
      change[kAx + axis][kAx + axis] = -std::abs(step) / (kManoeuvreTime * scale);
    }
    change[kAy][kAx] = std::clamp(turn, -0.3, 0.3);
    change[kAx][kAy] = -change[kAy][kAx];
    const auto before = belief_.mean;
    for (std::size_t i = 0; i < change.size(); ++i) {
      for (std::size_t j = 0; j < change.size(); ++j) belief_.mean[i] += change[i][j] * before[j];
    }
    if (heading_) *heading_ += change[kAy][kAx];
    // Brakes bring a car to rest, and do not then drive it backwards.
    if (dot(velocity(), {before[kVx], before[kVy]}) < 0) {
      for (const Entry entry : {kVx, kVy, kAx, kAy}) belief_.mean[entry] = 0;
    }
    belief_.propagate(change);
    const double share = std::abs(step) / scale;
    for (const Entry axis : {kAx, kAy})
      belief_.diffuse(axis, (moving() ? kSwerving : kPedalling) * model.car.grip, share);
    if (!moving()) continue;
    const Point along = moved({}, velocity(), model.car.grip / norm(velocity()));
    belief_.diffuse_together({0, 0, 0, 0, along.x, along.y},
                             share * (kPedalling * kPedalling - kSwerving * kSwerving));
  }
}

void OtherFilter::stand_until(double time) {
  time_ = time;
  for (const Entry entry : {kVx, kVy, kAx, kAy}) belief_.mean[entry] = 0;
}

void OtherFilter::take(const OtherModel& model, const Detection& seen, double error) {
  belief_.observe_entry(kX, seen.x - belief_.mean[kX], error);
  belief_.observe_entry(kY, seen.y - belief_.mean[kY], error);
  const double speed = norm(velocity());
  const bool directed = moving();
  const Point along = directed ? moved({}, velocity(), 1 / speed) : unit(seen.heading.value_or(0));
  if (seen.speed && (directed || seen.heading)) {
    belief_.observe({0, 0, along.x, along.y}, std::abs(*seen.speed) - dot(along, velocity()),
                    model.noise.other_speed);
  }
  if (seen.heading) take_heading(model, *seen.heading);
  if (time_ - heading_seen_at_ > time_scale(model.car) / 2 && moving())
    heading_ = std::atan2(velocity().y, velocity().x);
}

void OtherFilter::take_heading(const OtherModel& model, double heading) {
  heading_ = heading_ ? *heading_ + 0.7 * wrapped_angle(heading - *heading_) : heading;
  heading_seen_at_ = time_;
  const double speed = norm(velocity());
  if (!moving()) {
    const Point body = unit(heading);
    belief_.observe({0, 0, -body.y, body.x}, -cross(body, velocity()),
                    model.noise.other_speed + speed / 4);
    return;
  }
  const Point left = {-velocity().y / speed, velocity().x / speed};
  const double sideways = dot(left, acceleration());
  const double lean =
      belief_.mean[kDrift] -
      model.car.rear_axle / std::max(speed * speed, model.car.grip * model.car.length);
  const double miss =
      wrapped_angle(heading - std::atan2(velocity().y, velocity().x) - lean * sideways);
  if (std::abs(miss) > 0.5 + 3 * model.noise.other_heading)
    return;  // It spins, or was seen back to front.
  belief_.observe({0, 0, left.x / speed, left.y / speed, lean * left.x, lean * left.y, sideways},
                  miss, std::hypot(model.noise.other_heading, kUsualDrift));
  belief_.mean[kDrift] = std::clamp(belief_.mean[kDrift], 0.0, 3 * kUsualDrift / model.car.grip);
}

Opponent OtherFilter::opponent() const {
  const double speed = norm(velocity());
  const double course = std::atan2(velocity().y, velocity().x);
  Opponent car{.x = belief_.mean[kX],
               .y = belief_.mean[kY],
               .heading = heading_.value_or(course),
               .position_error = deviation(kX),
               .velocity_error = deviation(kVx),
               .oriented = heading_.has_value()};
  if (speed == 0) return car;
  car.speed = speed;
  car.slip = wrapped_angle(course - car.heading);
  car.acceleration = dot(velocity(), acceleration()) / speed;
  return car;
}

}  // namespace vecgame::detail
