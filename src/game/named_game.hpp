#pragma once

#include <string>
#include <vector>

#include "vecgame/game/game.hpp"

namespace vecgame::detail {

struct NamedObjective {
  std::string name;
  Matrix costs;
  double weight = 1;
  double limit = kNoLimit;
};

struct NamedPlayer {
  std::vector<std::string> actions;  ///< One label for each action, or none.
  std::vector<NamedObjective> objectives;
};

/// The last four members of a `Game`, with the belief's memory.
struct Outlook {
  Index expect = kSecurityColumn;
  std::vector<double> belief;
  std::optional<double> limit_risk;
  bool keep_worst = false;

  static Outlook of(const Game& game) {
    return {
        game.expect, {game.belief.begin(), game.belief.end()}, game.limit_risk, game.keep_worst};
  }
  Game on(std::span<const Objective> ego, std::span<const Objective> opponent) const {
    return {ego, opponent, expect, belief, limit_risk, keep_worst};
  }
};

/// A game that owns its matrices and has names for people.
struct NamedGame {
  NamedPlayer ego;
  NamedPlayer opponent;
  std::vector<std::string> notes;  ///< What its files' readers assumed.
  Outlook outlook;
};

/// Lets the solver see a NamedGame, which must outlive it.
class GameView {
 public:
  explicit GameView(const NamedGame& game)
      : ego_(view(game.ego)), opponent_(view(game.opponent)), outlook_(&game.outlook) {}
  operator Game() const { return outlook_->on(ego_, opponent_); }

 private:
  static std::vector<Objective> view(const NamedPlayer& player) {
    std::vector<Objective> views;
    views.reserve(player.objectives.size());
    for (const NamedObjective& objective : player.objectives) {
      views.push_back({objective.costs, objective.weight, objective.limit});
    }
    return views;
  }

  std::vector<Objective> ego_;
  std::vector<Objective> opponent_;
  const Outlook* outlook_;
};

}  // namespace vecgame::detail
