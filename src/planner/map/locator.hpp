#pragma once

#include <optional>

#include "planner/rollout/follower.hpp"

namespace vecgame::detail::planning {

/// Keeps track of where one car is along the road, from call to call.
class Locator {
 public:
  Locator(const Road& road, const Car& car, double period)
      : road_(road), car_(car), period_(period) {}

  /// Forgets the car. With `s`, the search for it starts there.
  void reset(std::optional<double> s = std::nullopt);

  /// Nothing if the state is NaN or absurd: far off the road, or far too fast.
  std::optional<RolloutState> locate(const CarState& state);

  /// The state before the last one, if the car can have driven from it to the last.
  const std::optional<CarState>& before() const { return before_; }

 private:
  bool on_road(const Frenet& place, Point point, double leeway) const;

  const Road& road_;
  Car car_;
  double period_;
  std::optional<double> s_;
  std::optional<CarState> last_, before_;
};

/// Sets the slip angle, and with it the course.
void set_slip(RolloutState& state, double angle);

}  // namespace vecgame::detail::planning
