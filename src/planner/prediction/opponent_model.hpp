#pragma once

#include <optional>
#include <string>
#include <vector>

#include "planner/map/locator.hpp"
#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// What the opponent may do next, and how well each guess has foretold what it did.
/// Its actions are lanes (its own, the racing line, then others from the left) at speeds (as now,
/// slower, faster, then more). The first action is to carry on as now.
class OpponentModel {
 public:
  explicit OpponentModel(const Setup& setup);

  void reset(std::optional<double> s = std::nullopt);

  /// Lays out the candidates; only the first, if the cars cannot meet within the horizon.
  /// Returns false for a state that cannot be used.
  bool observe(const CarState& seen, const RolloutState& own, const Frame& frame);

  /// Lays out one candidate, which stands still a long way off.
  void observe_nobody(const RolloutState& own, const Frame& frame);

  const Candidates& candidates() const { return candidates_; }
  bool within_reach() const { return candidates_.size() > 1; }

  /// How badly an action has foretold the opponent's path of late. At 1 it missed by as much as
  /// the whole grip could.
  double surprise(std::size_t action) const { return surprises_[action]; }
  std::size_t likeliest() const { return likeliest_; }

  /// The action that crosses the road without regard to the rule of racing, if it is the likeliest.
  std::optional<std::size_t> unruly_action() const;
  std::size_t hardest_stop() const { return kSlower; }

  double drift() const { return drift_; }  ///< Its speed across the road, to the left.
  double grip() const { return grip_; }    ///< What it is taken to be willing to use.

  std::string action_name(std::size_t action) const;

 private:
  static constexpr int kAsNow = 0, kSlower = 1, kFaster = 2;

  /// The share of a speed profile at which the opponent drives, and where that is heading.
  struct Pace {
    double now = 0;
    double trend = 0;
  };

  void estimate_motion(const CarState& seen, RolloutState& state);
  Pace pace_on(const Profile& speeds, const RolloutState& state) const;
  bool can_meet(const RolloutState& own, const RolloutState& state) const;
  void list_actions(const RolloutState& state, bool all);
  void check_forecasts(Point seen);
  void keep_forecasts();
  void pick_likeliest();

  const Setup& setup_;
  Locator locator_;
  Candidates candidates_;
  std::vector<Action> actions_;

  double acceleration_ = 0;
  double drift_ = 0;
  double effort_ = 0;  ///< The grip in use, smoothed so that one noisy reading does not count.
  double grip_ = 0;

  std::size_t lag_;                 ///< Forecasts are checked this many calls after they are made.
  std::size_t forecasts_made_ = 0;  ///< In an unbroken run of calls.
  std::vector<Point> forecasts_;    ///< A ring of `lag_` calls, with one for each action.
  std::vector<double> surprises_;
  std::size_t likeliest_ = 0;
};

}  // namespace vecgame::detail::planning
