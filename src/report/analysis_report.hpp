#pragma once

#include <iosfwd>
#include <string>

#include "game/analysis.hpp"
#include "game/named_game.hpp"

namespace vecgame::detail {

/// For a person, and of bounded length. `ego` and `opponent` are the weighted costs.
std::string analysis_report(const NamedGame& game, const Matrix& ego, const Matrix& opponent,
                            const Analysis& analysis);

/// One JSON object and a newline.
void write_analysis_json(std::ostream& out, const Matrix& ego, const Analysis& analysis);

}  // namespace vecgame::detail
