#pragma once

#include "planner/prediction/forecast.hpp"

namespace vecgame::detail::planning {

/// The other cars and the obstacles, each with its forecast.
class Traffic {
 public:
  static constexpr std::size_t kCapacity = 16, kMostObstacles = 32;

  explicit Traffic(const Setup& setup);

  /// `s` is where to look for the first car that is seen.
  void reset(std::optional<double> s);

  /// Watches the nearest cars and lays out their candidates. Returns false if one is absurd.
  bool update(const Scene& scene, const RolloutState& own, const Frame& frame);

  /// The cars within reach, the most pressing first, and then the obstacles within reach.
  std::span<const Forecast* const> near() const { return near_; }
  std::span<const Forecast* const> cars() const { return near().first(cars_); }
  /// Whether some that may be within reach were left out.
  bool crowded() const { return crowded_; }
  /// The first car, or else one that is out of reach, or a stand-in.
  const Forecast& foremost() const { return *foremost_; }

 private:
  struct Slot {
    Forecast forecast;
    std::optional<int> id;
    std::int64_t last_call = 0;  ///< When it was last used; 0 if not since the reset.
  };

  Slot& slot_for(int id);
  bool watch_obstacles(const Scene& scene, const RolloutState& own, const Frame& frame);

  std::vector<Slot> slots_;
  Forecast nobody_;
  std::vector<const Opponent*> nearest_;
  std::vector<Forecast> boxes_;
  std::vector<const Obstacle*> nearest_boxes_;
  std::vector<const Forecast*> near_;
  std::size_t cars_ = 0;
  bool crowded_ = false;
  const Forecast* foremost_ = &nobody_;
  std::optional<double> first_s_;
  std::int64_t call_ = 0;
};

}  // namespace vecgame::detail::planning
