#include "safety/check.hpp"

#include "control/rolling_control.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail::safety {
namespace {

constexpr double kCheckedStep = 0.1;  // Time scales.
constexpr int kMostCheckedSteps = 2000;
/// A car that slides by more radians than this has spun, and may end anywhere.
constexpr double kSpin = 0.55;
/// In car widths: the margin of a car that makes no errors, and how far a tail swings out as its
/// car steers away from a wall.
constexpr double kLeastMargin = 0.02, kTailSwing = 0.02;

/// The gap that a stop must keep to one kind of hazard. From inside the margin, that is the gap
/// that there is.
double required(double margin, double present) { return std::min(margin, present - 1e-9); }

Body front_half(Body body) {
  body.half_length /= 2;
  body.x += body.half_length * body.cos;
  body.y += body.half_length * body.sin;
  return body;
}

}  // namespace

StopCheck::StopCheck(const RoomToWalls& room, const Car& car, const std::optional<Chassis>& chassis)
    : room_(room), car_(car), chassis_(chassis) {
  if (chassis) controller_.emplace(car, *chassis);
}

DynamicState StopCheck::driven(const DynamicState& from, const Situation& now, double step) {
  Control control = chassis_ ? controller_->control(from, step, now.own.handling)
                             : rolling_control(car_, path_, from, step);
  control.acceleration = std::max(control.acceleration, -now.braking_limit);
  if (chassis_) return predicted(car_, *chassis_, now.own.handling, from, control, step);
  const CarState to =
      advance(car_, {from.x, from.y, from.heading, from.speed, from.steering}, control, step);
  return {to.x, to.y, to.heading, to.speed, to.steering, 0, slip_angle(car_, to.steering)};
}

Outcome StopCheck::operator()(Trajectory stop, const Situation& now, double error) {
  chassis_ ? controller_->follow(stop) : path_.assign(stop);
  DynamicState own = now.own.state;
  own.speed = std::max(own.speed, 0.0);
  Body body = body_at(position(own), unit(own.heading), car_);
  double s = stop.front().s, way = 0, time = 0;

  // A slow car has no time to stray.
  const double haste = std::min(own.speed * time_scale(car_) / car_.length, 1.0);
  const auto margin = [&](double others_error) {
    return now.assumed.deviations *
               std::hypot(haste * error, now.own.position_error, others_error) +
           kLeastMargin * car_.width;
  };
  const auto from_walls = [&](const Body& part, double enough) {
    return gap_to_things({}, now.walls, part, gap_to_walls(room_, part, s, enough));
  };
  const double usual = margin(room_.error()), to_walls = from_walls(body, car_.length);
  const double wall_margin =
      required(usual, std::max(to_walls - kTailSwing * car_.width, std::min(to_walls, usual / 2)));
  // Only the tail swings out.
  const double nose_margin = required(usual, from_walls(front_half(body), car_.length));
  const double thing_margin =
      required(usual, gap_to_things(now.obstacles, now.echoes, body, 2 * usual));
  std::array<Reach::Meeting, kMostCars> meetings{};
  std::array<double, kMostCars> car_margins{};
  for (std::size_t k = 0; k < now.cars.size(); ++k) {
    car_margins[k] = required(margin(kSidewaysError * now.cars[k].car().position_error),
                              now.cars[k].gap(body, s, 0, meetings[k]));
  }

  Outcome outcome;
  const auto mind = [&](double gap, double least, Outcome::Hazard hazard, std::size_t car = 0) {
    if (gap >= least) return;
    outcome.lack = std::max(outcome.lack, least - gap);
    if (gap < 0 && outcome.hit == Outcome::kNothing)
      outcome.impact = own.speed, outcome.hit = hazard, outcome.car = car;
    if (hazard == Outcome::kCar) return;
    outcome.cramped = true;
    if (gap < least / 2 && outcome.sure_impact == 0) outcome.sure_impact = own.speed;
  };
  for (int k = 0; k < kMostCheckedSteps && (k == 0 || own.speed > 0); ++k) {
    const double step = std::min(kCheckedStep * time_scale(car_), car_.length / (own.speed + 1e-9));
    own = driven(own, now, step);
    const double stride = distance(position(body), position(own));
    if (stride == 0) break;
    body = body_at(position(own), unit(own.heading), car_);
    way += stride, time += step;
    s = (chassis_ ? controller_->locate(own) : path_.locate(own)).nearest.s;
    const bool spun = std::abs(own.slip) > kSpin + std::abs(slip_angle(car_, own.steering));
    // A car that is off the road already must be let back on.
    if (to_walls >= 0) {
      mind(spun ? -car_.width : from_walls(body, usual), wall_margin, Outcome::kWall);
      if (nose_margin > wall_margin)
        mind(from_walls(front_half(body), usual), nose_margin, Outcome::kWall);
    }
    mind(gap_to_things(now.obstacles, now.echoes, body, usual), thing_margin, Outcome::kStanding);
    for (std::size_t i = 0; i < now.cars.size(); ++i)
      mind(now.cars[i].gap(body, s, time, meetings[i]), car_margins[i], Outcome::kCar, i);
    if (spun) break;
  }
  // The road just ahead of the nose is always in sight.
  outcome.lack =
      std::max(outcome.lack, way - std::max(now.clear_ahead - car_.length / 2, car_.length));
  return outcome;
}

}  // namespace vecgame::detail::safety
