#pragma once

#include "planner/fan.hpp"
#include "planner/map/layout.hpp"
#include "planner/map/rollout_state.hpp"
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

  /// Whether any critic is a user's, and so may read what the planner's own do not.
  bool has_user_critics() const {
    return !settings.critics.empty() || !settings.objectives.empty();
  }
  /// The limits, in metres.
  double clearance() const { return settings.clearance * car.width; }
  double margin() const { return settings.margin * car.width; }

  double allowance() const { return settings.chassis ? settings.allowance * car.width : 0; }

  PlannerSettings settings;
  Car car;
  Car opponent;
  Envelope envelope;
  Horizon horizon;
  std::shared_ptr<const Layout> layout;
  const Road& road = layout->road;
  const Lanes& lanes = layout->lanes;
  const Chart& chart = layout->chart;
};

}  // namespace vecgame::detail::planning
