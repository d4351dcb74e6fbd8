#pragma once

#include <optional>
#include <vector>

#include "race/ring/ring_objectives.hpp"

namespace vecgame::detail {

inline CostView view_of(const RingMatrix& costs) {
  return {costs.data(), kRingActions, kRingActions};
}

/// A copy of a game between two cars of the ring, with names for its objectives and actions.
NamedGame name_ring_game(const Game& game, const std::vector<std::string>& ego_objectives,
                         const std::vector<std::string>& opponent_objectives);

/// The game of one decision. Both drivers decide from the same states and know each other's
/// objectives, so they share this, and it is scored once.
class RingGame {
 public:
  /// With `as_published`, only the car `unwrapped` knows when its paths cross the finish line.
  RingGame(const RingSetup& setup, PerCar<FanLibrary>& fans, Role unwrapped);
  RingGame(const RingGame&) = delete;
  RingGame& operator=(const RingGame&) = delete;

  /// The game in which `ego` picks the row. It lasts until the next call.
  Game score(const RingSighting& sighting, Role ego);

 private:
  struct Scored {
    RingObjective objective;
    PerCar<PerCar<RingMatrix>> costs;  ///< By the car that picks the row, then the car that pays.
  };

  PerCar<FanLibrary>& fans_;
  std::optional<Role> unwrapped_;
  std::vector<Scored> scored_;
  PerCar<PerCar<std::vector<Objective>>> views_;  ///< Indexed as the costs are.
  std::optional<RingSighting> last_;
  RingScene scene_;
};

}  // namespace vecgame::detail
