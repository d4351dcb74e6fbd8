#pragma once

#include "planner/collision/clearance.hpp"
#include "planner/prediction/forecast.hpp"

namespace vecgame::detail::planning {

/// The gaps from one own candidate to each of another car's.
using Gaps = std::array<float, Forecast::kNames.size()>;

/// Measures the own car's candidates against one other car's, in metres.
class Encounter {
 public:
  explicit Encounter(const Setup& setup);

  void begin(const Waypoint& own, const Forecast& other);

  void measure(const Fan& own, std::size_t row, Gaps& near, Gaps& whole) const;

  /// Lowers the gaps for what follows the horizon, if the own car ends as `end`.
  void look_past_horizon(const Waypoint& end, Gaps& gaps) const;

  /// By how much these gaps are too small. 0 if none is.
  double shortfall(const Gaps& gaps) const;

  bool may_block() const { return may_block_; }
  bool behind() const { return behind_; }
  bool touching_ahead() const { return touching_ahead_; }

 private:
  double stopping_gap(const Waypoint& end) const;
  double parting_gap(const Waypoint& end) const;

  const Setup& setup_;
  double least_gap_, level_gap_;
  double overlap_ = 0;  ///< How far apart the centres are when the bodies draw level.
  ClearanceRule rule_;
  const Forecast* other_ = nullptr;
  Waypoint expected_end_, stopped_end_;
  bool behind_ = false, may_block_ = false, touching_ahead_ = false;
};

}  // namespace vecgame::detail::planning
