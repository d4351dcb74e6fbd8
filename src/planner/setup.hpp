#pragma once

#include "planner/map/lanes.hpp"
#include "planner/map/road.hpp"
#include "planner/rollout/candidates.hpp"
#include "vecgame/planner/settings.hpp"

namespace vecgame::detail::planning {

/// All that a planner knows before the race. Its parts keep references to it.
struct Setup {
  /// Throws InputError for a car or settings that cannot be used.
  Setup(const Track& track, const Car& own, const PlannerSettings& chosen);
  Setup(const Setup&) = delete;
  Setup& operator=(const Setup&) = delete;

  std::size_t actions() const { return static_cast<std::size_t>(settings.lanes) * settings.speeds; }

  /// The distance between the centres at which the bodies draw level, nose to tail.
  double overlap() const { return (car.length + opponent.length) / 2; }

  /// The limits, in metres.
  double clearance() const { return settings.clearance * car.width; }
  double margin() const { return settings.margin * car.width; }

  double allowance() const { return settings.chassis ? settings.allowance * car.width : 0; }

  PlannerSettings settings;
  Car car;
  Car opponent;
  Envelope envelope;
  Horizon horizon;
  Road road;
  Lanes lanes;
};

}  // namespace vecgame::detail::planning
