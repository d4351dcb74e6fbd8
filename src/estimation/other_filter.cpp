#include "estimation/other_filter.hpp"

#include "world/axles.hpp"
#include "world/plane.hpp"

namespace vecgame::detail {
namespace {

/// The share of its grip by which a car's acceleration changes in a time scale,
constexpr double kManoeuvring = 0.25;
/// and the number of time scales for which an acceleration tends to last.
constexpr double kManoeuvreTime = 5;
/// Some cars go from throttle to brake much faster than that, and a filter that trails them leads
/// the planner into their tail. To doubt every car so much would cost passes, so each car's
/// abruptness is learnt: the mean square of the corrections to its acceleration along its way.
/// Its root, in the unit of `kManoeuvring`, is at first this, and needs no more doubt up to this.
constexpr double kFirstAbruptness = 0.39, kSmooth = 0.22;
/// The added doubt is this many times the excess, since peaks matter more than the mean,
constexpr double kPeakGain = 2;
/// and at most this.
constexpr double kMostPedalDoubt = 0.45;
/// In time scales.
constexpr double kAbruptnessMemory = 20;
/// The slip angle of a body at its full grip, and the doubt about that, in radians.
constexpr double kUsualDrift = 0.08;

}  // namespace

OtherFilter::OtherFilter(const OtherModel& model, double time, const Detection& first)
    : time_(time),
      abruptness_(kFirstAbruptness * kFirstAbruptness),
      heading_(first.heading),
      heading_seen_(first.heading) {
  const Car& car = model.car;
  const bool known = first.speed && (first.heading || *first.speed < model.noise.other_speed);
  const double speed = first.speed.value_or(car.top_speed);
  const Point velocity = known ? moved({}, unit(first.heading.value_or(0)), speed) : Point{};
  const double doubt = model.noise.other_speed +
                       std::abs(speed) * (known ? kUsualDrift + model.noise.other_heading : 0.7);
  belief_.restart(kX, first.x, model.noise.other_position);
  belief_.restart(kY, first.y, model.noise.other_position);
  belief_.restart(kVx, velocity.x, doubt);
  belief_.restart(kVy, velocity.y, doubt);
  for (const Entry axis : {kAx, kAy}) belief_.restart(axis, 0, 0.4 * car.grip);
  belief_.restart(kDrift, kUsualDrift / car.grip, kUsualDrift / car.grip);
}

/// In the worst direction.
double OtherFilter::deviation(Entry first) const {
  const auto& spread = belief_.covariance;
  const double a = spread[first][first], b = spread[first + 1][first + 1];
  return std::sqrt((a + b) / 2 + norm({(a - b) / 2, spread[first][first + 1]}));
}

bool OtherFilter::moving() const { return norm(velocity()) > 3 * deviation(kVx); }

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
    for (const Entry axis : {kAx, kAy})
      belief_.diffuse(axis, kManoeuvring * model.car.grip, std::abs(step) / scale);
    if (moving()) doubt_pedals(model.car, std::abs(step) / scale);
  }
}

void OtherFilter::doubt_pedals(const Car& car, double time_scales) {
  abruptness_ *= 1 - time_scales / kAbruptnessMemory;
  const double excess = std::sqrt(std::max(abruptness_ - kSmooth * kSmooth, 0.0));
  const double doubt = std::min(kPeakGain * excess, kMostPedalDoubt) * car.grip;
  const Point along = moved({}, velocity(), doubt / norm(velocity()));
  belief_.diffuse_together({0, 0, 0, 0, along.x, along.y}, time_scales);
}

double OtherFilter::misfit(const OtherModel& model, const Detection& seen) const {
  const Point miss = between({belief_.mean[kX], belief_.mean[kY]}, position(seen));
  // Two cars' centres are a width apart at least, so a near miss is never another car.
  const double leeway = model.noise.other_position + model.car.width / 10;
  return dot(miss, miss) / (std::pow(deviation(kX), 2) + leeway * leeway);
}

void OtherFilter::take(const OtherModel& model, const Detection& seen) {
  const Point expected = acceleration();
  belief_.observe_entry(kX, seen.x - belief_.mean[kX], model.noise.other_position);
  belief_.observe_entry(kY, seen.y - belief_.mean[kY], model.noise.other_position);
  const double speed = norm(velocity());
  const bool directed = moving();
  const Point along = directed ? moved({}, velocity(), 1 / speed) : unit(seen.heading.value_or(0));
  if (seen.speed && (directed || seen.heading)) {
    belief_.observe({0, 0, along.x, along.y}, std::abs(*seen.speed) - dot(along, velocity()),
                    model.noise.other_speed);
  }
  if (directed) {
    const double correction = dot(along, between(expected, acceleration())) / model.car.grip;
    abruptness_ += correction * correction / kAbruptnessMemory;
  }
  if (seen.heading) take_heading(model, *seen.heading);
  if (!heading_seen_ && moving()) heading_ = std::atan2(velocity().y, velocity().x);
}

void OtherFilter::take_heading(const OtherModel& model, double heading) {
  heading_ = heading_seen_ ? *heading_ + wrapped_angle(heading - *heading_) / 2 : heading;
  heading_seen_ = true;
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
                  miss, model.noise.other_heading);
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
  // Noise alone gives a standing car some velocity.
  if (speed <= 1.5 * car.velocity_error) return car;
  car.speed = speed;
  car.slip = wrapped_angle(course - car.heading);
  car.acceleration = dot(velocity(), acceleration()) / speed;
  return car;
}

}  // namespace vecgame::detail
