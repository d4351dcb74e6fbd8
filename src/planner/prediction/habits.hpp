#pragma once

#include <vector>

#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// What has been learnt of how one car drives. At first it is expected to take the smoothest line.
/// Watching shows how far it leans from the centre line towards that one, and how much it wanders.
/// Its line and speeds are kept for each station, for when it comes by again.
class Habits {
 public:
  explicit Habits(const Setup& setup);

  /// Forgets how it has driven of late. With `laps_too`, also its earlier laps.
  void forget(bool laps_too);

  /// `elapsed` is the time since the last state, or 0 if the car did not drive here from that.
  void watch(const RolloutState& state, double velocity_error, double elapsed);

  /// The speed across the road that its line does not explain, less what is likely to be noise.
  double drift() const { return drift_; }
  /// The usual size of that.
  double wander() const { return std::sqrt(squared_wander_); }
  /// From 0 for a car that keeps to a lane, to 1 for one on the smoothest line.
  double lean() const { return std::clamp(lean_product_ / lean_weight_, 0.0, 1.1); }

  /// Where its line would cross the road, had it never come by before.
  double usual_across(Cell cell) const {
    const double centre = across_at(setup_.lanes.centre.line, cell);
    return centre + lean() * (across_at(setup_.lanes.smoothest.line, cell) - centre);
  }

  struct Visit {
    float across = 0;
    float speed = 0;  ///< 0 until the car has come by.
  };

  /// One for each station, and one more.
  std::span<const Visit> visits() const { return visits_; }
  /// How far its last lap, and not its usual line, is the guide where it has been before.
  double trust() const { return line_miss_ / (line_miss_ + lap_miss_); }

 private:
  /// How far its line moves to the left between two places.
  double shift(Cell from, Cell to) const;
  bool visited(Cell cell) const {
    return visits_[cell.index].speed > 0 && visits_[cell.index + 1].speed > 0;
  }
  double recalled(Cell cell, float Visit::*field) const {
    const double from = visits_[cell.index].*field;
    return from + cell.share * (visits_[cell.index + 1].*field - from);
  }
  void learn_line(const RolloutState& state, Cell cell, double share);
  void record_visit(const RolloutState& state);

  const Setup& setup_;
  std::vector<Visit> visits_;
  RolloutState last_;
  double lean_product_ = 0, lean_weight_ = 1;
  double line_miss_ = 1,
         lap_miss_ = 1;  ///< Mean squares: from the usual line, and from the last lap.
  double squared_wander_ = 0;
  double drift_ = 0;
};

}  // namespace vecgame::detail::planning
