#include "game/field_slice.hpp"

#include "game/certificate.hpp"

namespace vecgame::detail {

namespace {

/// Each opponent's column, for each row.
using HeldColumns = std::vector<std::vector<Index>>;

/// Combines in the opponents' order, as the solver does, so that the numbers are the same.
template <class Part>
Matrix held_at(const HeldColumns& columns, std::size_t free, bool takes_max, Part part) {
  Matrix combined;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    Matrix each = part(free);
    for (Index i = 0; k != free && i < each.rows(); ++i)
      each.row(i).setConstant(part(k)(i, columns[k][i]));
    combined = k == 0      ? each
               : takes_max ? Matrix(combined.cwiseMax(each))
                           : Matrix(combined + each);
  }
  return combined;
}

}  // namespace

FieldSlice slice_of(const FieldGame& game, const FieldResult& result, std::size_t opponent) {
  FieldSlice slice{{}, result};
  const Game& first = game.duels[0];
  HeldColumns columns;
  for (std::size_t k = 0; k < game.duels.size(); ++k) {
    columns.push_back(best_replies(game.duels[k]));
    if (k == opponent) slice.result.replies = columns[k];
    columns[k].resize(first.rows(), result.columns[k]);
  }
  for (std::size_t o = 0; o < first.ego.size(); ++o) {
    const auto part = [&](std::size_t k) { return game.duels[k].ego[o].costs.matrix(); };
    slice.game.ego.objectives.push_back({"", held_at(columns, opponent, game.takes_max(o), part),
                                         first.ego[o].weight, first.ego[o].limit});
  }
  for (const Objective& each : game.duels[opponent].opponent)
    slice.game.opponent.objectives.push_back({"", each.costs.matrix(), each.weight});
  slice.game.outlook = Outlook::of(game.duels[opponent]);
  slice.game.outlook.limit_risk = first.limit_risk;
  slice.game.outlook.keep_worst = first.keep_worst;
  slice.result.column = result.columns[opponent];
  if (game.duels.size() > 1) {
    for (Candidate& candidate : slice.result.candidates)
      candidate.column = columns[opponent][candidate.row];
  }
  if (!result.adjusted) return slice;
  const auto summed = [&](const std::vector<Matrix>& parts) {
    return held_at(columns, opponent, false,
                   [&](std::size_t k) -> const Matrix& { return parts[k]; });
  };
  slice.result.adjustment = summed(result.adjustments);
  slice.result.potential = summed(result.potentials);
  return slice;
}

FieldSlice named_slice_of(const NamedField& field, const FieldResult& result,
                          std::size_t opponent) {
  FieldSlice slice = slice_of(FieldView(field), result, opponent);
  const NamedGame& first = field.duels[0];
  slice.game.ego.actions = first.ego.actions;
  for (std::size_t o = 0; o < first.ego.objectives.size(); ++o)
    slice.game.ego.objectives[o].name = first.ego.objectives[o].name;
  slice.game.opponent = field.duels[opponent].opponent;
  slice.game.notes = first.notes;
  return slice;
}

}  // namespace vecgame::detail
