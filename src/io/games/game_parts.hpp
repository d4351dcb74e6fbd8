#pragma once

#include "game/field_slice.hpp"

namespace vecgame::detail {

/// What a file or a command says of an `Outlook`.
struct GivenOutlook {
  std::optional<std::string> expect;  ///< "security", "best_reply", or a column's number or label.
  std::vector<double> belief;
  std::optional<double> limit_risk;
  bool keep_worst = false;

  /// Changes only what is given. Throws InputError if there is no such column.
  void apply(NamedGame& duel) const;
};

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
  GivenOutlook outlook;
  std::vector<GivenOutlook> outlooks;  ///< One for each opponent, over that of them all.
  bool listed = false;
};

/// Throws InputError unless each of ego's objectives has a matrix for each opponent.
NamedField assemble(GameParts parts, const std::string& source);

}  // namespace vecgame::detail
