#pragma once

// The textbook's table, whose cells are "4, 2" or "(4, 2)": a number for each player.

#include <string>
#include <string_view>

namespace vecgame::detail {

inline constexpr std::string_view kPairsAdvice =
    "if each cell holds both players' payoffs, give the file to both and pass --pairs payoffs, or "
    "--pairs costs if lower is better";

/// Throws InputError if a cell is surely such a pair.
void refuse_pairs(std::string_view text, const std::string& source);

/// The text with each pair replaced by its first number, or its second.
std::string one_of_each_pair(std::string_view text, const std::string& source, bool second);

}  // namespace vecgame::detail
