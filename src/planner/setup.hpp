#pragma once

#include "planner/line/layout.hpp"
#include "safety/assumptions.hpp"

namespace vecgame::detail::planning {

/// Equal steps of time.
struct Horizon {
  double step = 0;
  int steps = 0;
};

/// All that a planner knows before the race. Its parts keep references to it.
struct Setup {
  /// Throws InputError for a car or settings that cannot be used.
  Setup(const Track& road, const Car& own, const PlannerSettings& chosen);
  Setup(const Setup&) = delete;
  Setup& operator=(const Setup&) = delete;

  std::size_t actions() const { return static_cast<std::size_t>(settings.lanes) * settings.speeds; }

  /// Whether any critic is a user's, and so may read what the planner's own do not.
  bool has_user_critics() const {
    return !settings.critics.empty() || !settings.objectives.empty();
  }

  PlannerSettings settings;
  Track track;
  Car car;
  Car opponent;
  Envelope envelope;
  Assumptions assumed;
  double time_unit;  ///< The optimiser's. Its unit of length is the car's.
  Horizon optimised;
  Horizon judged;   ///< Of the waypoints that a user's critic sees,
  Horizon whole;    ///< that the guard sees,
  Horizon written;  ///< and that are handed out.
  std::shared_ptr<const Layout> layout;
  const Frame& frame = layout->frame;
};

}  // namespace vecgame::detail::planning
