#pragma once

#include <optional>

#include "planner/map/rollout_state.hpp"

namespace vecgame::detail::planning {

/// Keeps track of where one car is along the road, from call to call.
class Locator {
 public:
  Locator(const Road& road, const Car& car) : road_(road), car_(car) {}

  /// Forgets the car. With `s`, the search for it starts there.
  void reset(std::optional<double> s = std::nullopt);

  /// Nothing if the state is NaN or absurd: far off the road, or far too fast.
  std::optional<RolloutState> locate(const CarState& seen, double time);

  /// Whether the car can have driven to its last state from the one before.
  bool continued() const { return continued_; }

 private:
  bool on_road(const Frenet& place, Point point, double leeway) const;

  const Road& road_;
  Car car_;
  std::optional<double> s_;
  std::optional<CarState> last_;
  double last_time_ = 0;
  bool continued_ = false;
};

}  // namespace vecgame::detail::planning
