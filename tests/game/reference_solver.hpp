#pragma once

#include "game/named_game.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::test {

/// docs/method.md followed to the letter, with whole matrices and no care for speed. It leaves out
/// the outcome and the certificate.
Result reference_solve(const detail::NamedGame& game, Method method);

Matrix weighted_sum(const detail::NamedPlayer& player);

}  // namespace vecgame::test
