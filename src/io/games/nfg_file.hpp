#pragma once

// Gambit's strategic-form files. They hold payoffs, which are the negatives of costs.

#include <string>
#include <string_view>

#include "game/named_game.hpp"
#include "io/output_file.hpp"
#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// A two-player game in the payoff or the outcome form. Throws InputError with the place and cause.
NamedGame parse_nfg(std::string_view text, const std::string& source);

/// Writes the game that the certificate speaks of: with the adjustments, if the result has them,
/// and otherwise the weighted sums. Every number reads back exactly.
void write_nfg(const NamedGame& game, const Result& result, OutputFile& file);

}  // namespace vecgame::detail
