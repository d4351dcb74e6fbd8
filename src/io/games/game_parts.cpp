#include "io/games/game_parts.hpp"

#include <fmt/format.h>

#include "vecgame/error.hpp"

namespace vecgame::detail {

NamedField assemble(GameParts parts, const std::string& source) {
  NamedField field{.opponents = std::move(parts.names), .listed = parts.listed};
  for (std::size_t o = 0; o < parts.ego_parts.size(); ++o) {
    auto& [matrices, combine] = parts.ego_parts[o];
    if (matrices.empty()) matrices.push_back(std::move(parts.ego.objectives[o].costs));
    if (matrices.size() != parts.opponents.size()) {
      throw InputError(fmt::format(
          "{}: ego.objectives[{}].costs: needs a list with a matrix for each opponent: {}, not {}",
          source, o, parts.opponents.size(), matrices.size()));
    }
    field.combine.push_back(combine);
  }
  for (std::size_t k = 0; k < parts.opponents.size(); ++k) {
    NamedGame& duel = field.duels.emplace_back(NamedGame{parts.ego, std::move(parts.opponents[k])});
    for (std::size_t o = 0; o < parts.ego_parts.size(); ++o)
      duel.ego.objectives[o].costs = std::move(parts.ego_parts[o].matrices[k]);
  }
  return field;
}

}  // namespace vecgame::detail
