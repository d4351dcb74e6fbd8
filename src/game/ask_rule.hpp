#pragma once

#include "game/named_game.hpp"
#include "vecgame/game/result.hpp"
#include "vecgame/game/rule.hpp"

namespace vecgame::detail {

/// Lets a rule see a NamedGame, which must outlive it.
class PosedView {
 public:
  explicit PosedView(const NamedGame& game);
  operator PosedGame() const {
    return {view_, own_, its_, game_.ego.actions, game_.opponent.actions};
  }

 private:
  const NamedGame& game_;
  GameView view_;
  std::vector<std::string> own_, its_;
};

/// The rule's row, in a game that `method` has solved already. It is -1 if there is no such row.
Choice ask_rule(const Rule& rule, const NamedGame& game, const Result& method);

/// Says, for a page that shows what `method` would have done, what was done.
std::string rule_remark(const NamedGame& game, const Result& method, Index played);

}  // namespace vecgame::detail
