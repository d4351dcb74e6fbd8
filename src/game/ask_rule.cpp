#include "game/ask_rule.hpp"

#include "game/certificate.hpp"

namespace vecgame::detail {

PosedView::PosedView(const NamedGame& game) : game_(game), view_(game) {
  for (const NamedObjective& objective : game.ego.objectives) own_.push_back(objective.name);
  for (const NamedObjective& objective : game.opponent.objectives) its_.push_back(objective.name);
}

Choice ask_rule(const Rule& rule, const NamedGame& game, const Result& method) {
  const PosedView view(game);
  const PosedGame posed = view;
  const Index row = rule(posed);
  if (row < 0 || row >= posed.rows()) return {};
  Choice choice = {row, method.column_for(row), false, true};
  for (std::size_t k = 0; k < posed.ego.size(); ++k)
    choice.limits_met &= limited_cost(method, k, posed.ego[k].costs, row) <= posed.ego[k].limit;
  return choice;
}

std::string rule_remark(const NamedGame& game, const Result& method, Index played) {
  return "Your rule played row " + std::to_string(played) + " (" + game.ego.actions[played] +
         "). The game shows what " + std::string(name_of(method.method)) + " would play.";
}

}  // namespace vecgame::detail
