#include "game/field_slice.hpp"

namespace vecgame::detail {

namespace {

/// Combines in the opponents' order, as the solver does, so that the numbers are the same.
template <class Part>
Matrix held_at(std::span<const Index> columns, std::size_t free, bool takes_max, Part part) {
  Matrix combined;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Matrix each =
        k == free ? Matrix(part(k)) : part(k).col(columns[k]).replicate(1, part(free).cols());
    combined = k == 0      ? each
               : takes_max ? Matrix(combined.cwiseMax(each))
                           : Matrix(combined + each);
  }
  return combined;
}

}  // namespace

FieldSlice slice_of(const FieldGame& game, const FieldResult& result, std::size_t opponent) {
  FieldSlice slice{{}, result};
  const std::span<const Objective> ego = game.duels[0].ego;
  for (std::size_t o = 0; o < ego.size(); ++o) {
    const auto part = [&](std::size_t k) { return game.duels[k].ego[o].costs.matrix(); };
    slice.game.ego.objectives.push_back({"",
                                         held_at(result.columns, opponent, game.takes_max(o), part),
                                         ego[o].weight, ego[o].limit});
  }
  for (const Objective& each : game.duels[opponent].opponent)
    slice.game.opponent.objectives.push_back({"", each.costs.matrix(), each.weight});
  slice.result.column = result.columns[opponent];
  if (game.duels.size() > 1) {
    for (Candidate& candidate : slice.result.candidates) candidate.column = slice.result.column;
  }
  if (!result.adjusted) return slice;
  const auto summed = [&](const std::vector<Matrix>& parts) {
    return held_at(result.columns, opponent, false,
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
