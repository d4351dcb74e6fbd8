#pragma once

#include <array>
#include <string_view>

#include "planner/map/locator.hpp"
#include "planner/prediction/habits.hpp"

namespace vecgame::detail::planning {

/// One other car's candidates: what it is expected to do, and the ways in which it may not. An
/// obstacle is a car whose candidates all stand still.
class Forecast {
 public:
  static constexpr std::size_t kExpected = 0, kStops = 1;
  static constexpr std::array<std::string_view, 8> kNames = {"carries on",
                                                             "stops",
                                                             "lifts",
                                                             "speeds up",
                                                             "moves left",
                                                             "moves right",
                                                             "lifts, and moves left",
                                                             "lifts, and moves right"};

  explicit Forecast(const Setup& setup);

  /// Begins to watch another car, or the same one after it was lost. `s` is where to look for it.
  void restart(std::optional<double> s, bool forget_laps);

  /// Returns false for a state that cannot be used.
  bool watch(const Opponent& seen, const RolloutState& own, double time);

  /// Returns false for an obstacle that cannot be used.
  bool watch(const Obstacle& box, const RolloutState& own);
  /// Stands a long way off, so that critics need no special case for an empty road.
  void watch_nobody(const RolloutState& own);

  /// All the candidates count if the cars can meet, and otherwise only the first.
  void lay_out(const Frame& frame);

  /// The body, and how much of the road it takes up along and across.
  struct Size {
    double length = 0, width = 0, along = 0, across = 0;
  };

  const Size& body() const { return body_; }
  bool stands() const { return now_.speed < setup_.envelope.creep(); }
  bool within_reach() const { return within_reach_; }
  const RolloutState& now() const { return now_; }
  const Opponent& seen() const { return seen_; }
  const Fan& fan() const { return fan_; }
  /// How hard it is taken to stop: with the share of its grip that the own car can use, or with
  /// what a racing car usually does if that is more.
  double braking() const {
    return std::max(setup_.envelope.braking() / setup_.envelope.car.grip, kUsualBraking) *
           setup_.opponent.grip;
  }

 private:
  static constexpr double kUsualBraking = 0.55;

  bool can_meet(const RolloutState& own) const;

  const Setup& setup_;
  Locator locator_;
  Habits habits_;
  Size body_;
  bool is_obstacle_ = false;
  Opponent seen_;
  RolloutState now_;
  double time_ = 0;
  bool within_reach_ = false;
  bool in_lane_ = false;  ///< Otherwise it is off the road or across it, and goes straight on.
  Fan fan_;
};

/// All that is known of a car.
struct Watched {
  const Setup& setup;
  const Habits& habits;
  const Opponent& seen;
  const RolloutState& now;
  bool in_lane;
  double braking;
};

/// Lays out its candidates, in the order of `Forecast::kNames`.
void foresee(const Watched& car, const Frame& frame, Poses& poses);

}  // namespace vecgame::detail::planning
