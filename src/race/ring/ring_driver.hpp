#pragma once

#include "game/workspace.hpp"
#include "race/driver.hpp"
#include "race/ring/ring_game.hpp"
#include "vecgame/game/solver.hpp"

namespace vecgame::detail {

/// How a car of the ring chooses.
struct RingRule {
  Method method = Method::kCertified;
  Rule rule;  ///< The caller's, in place of the method.
};

/// Solves a game over the nine actions, and holds the winner for some steps.
class RingDriver : public Driver {
 public:
  RingDriver(const RingSetup& setup, Role role, RingRule rule, int held_steps,
             PerCar<FanLibrary>& fans);

  void start(Random /*random*/, double /*own_s*/, double /*opponent_s*/) override {}
  DriverCommand drive(const Observation& observation) final;
  void explain(DecisionRecord& record) final;

 private:
  /// The game of this decision, which must last until the next one.
  virtual Game pose_game(const RingSighting& sighting, int step) = 0;
  virtual NamedGame name_game(const Game& game) const = 0;

  Role role_;
  RingRule rule_;
  Index played_ = 0;
  int held_steps_;
  PerCar<FanLibrary>& fans_;
  Workspace work_;
  RingSighting sighting_;
  Game game_;
};

/// The paper's driver: one decision a horizon, on the scenario's objectives.
std::unique_ptr<Driver> make_holding_driver(const RingSetup& setup, Role role, const RingRule& rule,
                                            PerCar<FanLibrary>& fans, RingGame& game);

/// An attacker that decides every `replan.steps`, under limits on the track and on clearance.
std::unique_ptr<Driver> make_replanning_driver(const RingSetup& setup, const RingRule& rule,
                                               PerCar<FanLibrary>& fans);

}  // namespace vecgame::detail
