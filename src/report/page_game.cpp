#include "report/field_report.hpp"
#include "report/page_decision.hpp"
#include "report/page_frame.hpp"
#include "report/pages.hpp"

namespace vecgame::detail {

namespace {

PageJson duel_json(std::string_view opponent, const NamedGame& game, const Result& result) {
  const PageDecision decision = page_decision(
      game, result, {.exact_cells = 4096, .levels = 1000, .opponent_objectives = true});
  return {{"opponent", opponent},
          {"facts", decision.facts},
          {"exact", packed(decision.exact.bytes())},
          {"matrices", packed(decision.matrices.bytes())}};
}

std::string framed_duels(std::string_view name, const NamedGame& first, const PageJson& duels) {
  return framed_page(name, "web/game/main.js",
                     page_text({{"name", name}, {"warnings", first.notes}, {"duels", duels}}));
}

}  // namespace

std::string game_page(std::string_view name, const NamedGame& game, const Result& result) {
  return framed_duels(name, game, PageJson::array({duel_json("", game, result)}));
}

std::string field_page(std::string_view name, const NamedField& field, const FieldResult& result) {
  PageJson duels = PageJson::array();
  for (std::size_t k = 0; k < field.duels.size(); ++k) {
    const FieldSlice slice = named_slice_of(field, result, k);
    duels.push_back(duel_json(opponent_words(field, k), slice.game, slice.result));
  }
  return framed_duels(name, field.duels[0], duels);
}

}  // namespace vecgame::detail
