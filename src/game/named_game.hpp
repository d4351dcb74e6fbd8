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

/// A game that owns its matrices and has names for people.
struct NamedGame {
  NamedPlayer ego;
  NamedPlayer opponent;
  std::vector<std::string> notes;  ///< What its files' readers assumed.
};

/// Lets the solver see a NamedGame, which must outlive it.
class GameView {
 public:
  explicit GameView(const NamedGame& game) : ego_(view(game.ego)), opponent_(view(game.opponent)) {}
  operator Game() const { return {ego_, opponent_}; }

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
};

}  // namespace vecgame::detail
