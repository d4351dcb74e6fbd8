#pragma once

#include "planner/prediction/forecast.hpp"

namespace vecgame::detail::planning {

/// The other cars, each with its forecast.
class Traffic {
 public:
  static constexpr std::size_t kCapacity = 16;

  explicit Traffic(const Setup& setup);

  /// `s` is where to look for the first car that is seen.
  void reset(std::optional<double> s);

  /// Watches the nearest cars and lays out their candidates. Returns false if one is absurd.
  bool update(const Scene& scene, const RolloutState& own, const Frame& frame);

  /// Those within reach, the most pressing first.
  std::span<const Forecast* const> near() const { return near_; }

  /// The first of those, or else a car that is out of reach, or a stand-in.
  const Forecast& foremost() const { return *foremost_; }

 private:
  struct Slot {
    Forecast forecast;
    std::optional<int> id;
    std::int64_t last_call = 0;  ///< When it was last used; 0 if not since the reset.
  };

  Slot& slot_for(int id);

  std::vector<Slot> slots_;
  Forecast nobody_;
  std::vector<const Opponent*> nearest_;
  std::vector<const Forecast*> near_;
  const Forecast* foremost_ = &nobody_;
  std::optional<double> first_s_;
  std::int64_t call_ = 0;
};

}  // namespace vecgame::detail::planning
