#pragma once

#include "game/kernels.hpp"
#include "game/tolerances.hpp"
#include "vecgame/game/solver.hpp"

// A decision only screens its game, which costs little, and leaves whatever looks doubtful for
// `validate` to refuse or allow.
namespace vecgame::detail {

/// Throws InputError for a margin or a method that cannot be used.
void validate_settings(const SolverSettings& settings);

/// The same for `expect`, `belief` and `limit_risk`, in a game of sound shape.
void validate_outlook(const Game& game);

/// Everything but the costs themselves.
inline void screen_layout(const Game& game) {
  if (game.ego.empty() || game.opponent.empty()) validate(game);
  const Index rows = game.rows();
  const Index columns = game.columns();
  const auto ordinary = [&](const Objective& objective) {
    return objective.costs.rows() == rows && objective.costs.columns() == columns &&
           objective.costs.data() != nullptr && objective.weight >= 0 &&
           objective.weight < kOrdinarySize;
  };
  bool fine = rows > 0 && columns > 0;
  for (const Objective& each : game.ego) fine = fine && ordinary(each) && each.limit > -kNoLimit;
  for (const Objective& each : game.opponent) {
    fine = fine && ordinary(each) && each.limit == kNoLimit;
  }
  if (!fine) validate(game);
  validate_outlook(game);
}

/// The opponent's costs have been read already, and come as their `kernels::magnitude`.
inline void screen_costs(const Game& game, double opponent_magnitude) {
  double magnitude = opponent_magnitude;
  for (const Objective& objective : game.ego) {
    magnitude += kernels::magnitude(objective.costs.data(), game.rows() * game.columns());
  }
  if (!(magnitude < kOrdinarySize)) validate(game);
}

}  // namespace vecgame::detail
