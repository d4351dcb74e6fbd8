#pragma once

#include "game/field_slice.hpp"

namespace vecgame::detail {

/// A game as a file lists it.
struct GameParts {
  struct EgoParts {
    std::vector<Matrix> matrices;  ///< One for each opponent, in place of the objective's costs.
    Combine combine = Combine::kSum;
  };

  NamedPlayer ego;
  std::vector<EgoParts> ego_parts;  ///< One for each of ego's objectives.
  std::vector<NamedPlayer> opponents;
  std::vector<std::string> names;  ///< One for each opponent.
  bool listed = false;
};

/// Throws InputError unless each of ego's objectives has a matrix for each opponent.
NamedField assemble(GameParts parts, const std::string& source);

}  // namespace vecgame::detail
