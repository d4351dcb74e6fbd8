#pragma once

#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// Checks a result against the definitions. It reads only the method, the cell played and the
/// adjustments, and shares no code with the solver, so that one mistake cannot hide in both.
Certificate certify(const Game& game, const Result& result);

/// How far apart two effective costs can be and still count as equal in the certificate.
double rounding_allowance(const Game& game, const Result& result);

}  // namespace vecgame::detail
