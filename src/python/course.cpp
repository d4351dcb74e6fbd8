#include "python/course.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace vecgame::python {
namespace {

using detail::kAttacker;
using detail::kDefender;
using detail::Role;

Track ring_track(const detail::RingSetup& ring) {
  constexpr int kPoints = 720;
  const double radius = ring.centre_radius();
  const double half_width = (ring.outer_radius - ring.inner_radius) / 2;
  std::vector<TrackPoint> points;
  points.reserve(kPoints);
  for (int i = 0; i < kPoints; ++i) {
    const double angle = 2 * std::numbers::pi * i / kPoints;
    points.push_back({radius * std::cos(angle), radius * std::sin(angle), half_width, half_width});
  }
  return Track(std::move(points), true);
}

/// The ring's cars brake as hard as they accelerate, and turn their wheels within one step.
Car ring_car(const detail::RingSetup& ring, Role role, double time_step) {
  const detail::RingCar& car = ring.car;
  const double steering = car.steering_degrees * std::numbers::pi / 180;
  return {car.length,
          car.width,
          car.front_axle,
          car.rear_axle,
          ring.entrants[role].top_speed,
          car.acceleration,
          car.acceleration,
          steering,
          2 * steering / time_step};
}

Course course_on(const detail::RingSetup& ring, double time_step) {
  const Track track = ring_track(ring);
  return {track,
          {ring_car(ring, kAttacker, time_step), ring_car(ring, kDefender, time_step)},
          {ring.replan.steps > 0 ? ring.replan.steps : ring.horizon, ring.horizon},
          track.length() / (2 * std::numbers::pi)};
}

Course course_on(const detail::CircuitSetup& circuit, double time_step) {
  Course course{circuit.track.value(), cars_of(circuit)};
  for (const Role role : detail::roles_of(course.cars.size())) {
    const double steps = std::round(circuit.planners[seat_of(role)].period / time_step);
    course.decision_steps.push_back(
        static_cast<int>(std::clamp(steps, 1.0, 1.0 * detail::kMaxRaceSteps)));
  }
  return course;
}

}  // namespace

Course course_of(const detail::Scenario& scenario) {
  return std::visit([&](const auto& setup) { return course_on(setup, scenario.time_step); },
                    scenario.setup);
}

}  // namespace vecgame::python
