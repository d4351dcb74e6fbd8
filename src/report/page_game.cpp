#include "report/page_decision.hpp"
#include "report/page_frame.hpp"
#include "report/pages.hpp"

namespace vecgame::detail {

std::string game_page(std::string_view name, const NamedGame& game, const Result& result) {
  const PageDecision decision = page_decision(
      game, result, {.exact_cells = 4096, .levels = 1000, .opponent_objectives = true});
  const PageJson data = {{"name", name},
                         {"facts", decision.facts},
                         {"warnings", game.notes},
                         {"exact", packed(decision.exact.bytes())},
                         {"matrices", packed(decision.matrices.bytes())}};
  return framed_page(name, "web/game/main.js", page_text(data));
}

}  // namespace vecgame::detail
