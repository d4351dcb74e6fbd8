#pragma once

#include <vector>

#include "safety/check.hpp"
#include "safety/error_bound.hpp"

namespace vecgame::detail::safety {

/// Holds a way to rest that has been checked. It lets one more period of a plan through if such a
/// stop still follows that, and otherwise has the car go on with the stop that it holds.
class Guard {
 public:
  /// `first_error` is the tracking error to expect, until it has been measured.
  Guard(const RoomToWalls& room, const CarLimits& limits, const std::optional<Chassis>& chassis,
        double first_error);

  struct Verdict {
    Trajectory trajectory;  ///< The plan itself, or the stop to drive in its place.
    bool clear = true;      ///< If not, no stop is, and the trajectory does the least harm.
    Breach breach = Breach::kNone;
  };

  /// The trajectory lasts until the next call.
  Verdict admit(Trajectory plan, const Situation& now);

  /// Forgets the stop, for a car that has not driven here from where it was.
  void drop_stop();
  void reset();

  Trajectory held() const { return held_; }
  /// One deviation of the car from its plans, as measured.
  double error() const { return error_.deviation(); }
  /// Whether the last plan came too near a wall, or what stands.
  bool cramped() const { return cramped_; }

 private:
  enum Braking { kGently, kHard };

  Trajectory stop_along(ReferencePath& path, const Situation& now, double delay, Braking braking);
  double time_to_pass(Trajectory plan, const Situation& now) const;
  Breach breach_of(const Outcome& held, const Situation& now);
  Verdict hand_out(Trajectory trajectory, const Situation& now, bool clear);

  CarLimits limits_;
  double first_error_;
  ErrorBound error_;
  StopCheck check_;
  double step_ = 0;  ///< Between waypoints.
  ReferencePath plan_, held_path_, driven_;
  std::vector<Waypoint> held_, tried_, best_;
  bool was_clear_ = false, cramped_ = false;
  Breach breach_ = Breach::kNone;
  double time_ = 0, reaction_ = 0;           ///< Of the last call, and what it then assumed.
  std::vector<std::pair<int, Body>> rests_;  ///< Of each car at the last call, by its id.
};

}  // namespace vecgame::detail::safety
