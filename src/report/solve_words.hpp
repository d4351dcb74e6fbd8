#pragma once

#include <string>
#include <vector>

#include "game/named_game.hpp"

// The pieces of text that the report on a game is made of. Users' labels come out printable.
namespace vecgame::detail {

/// `2 (inside)`, or `2` for an action without a label.
std::string action_words(const NamedPlayer& player, Index action);

/// Its name, or `objective 2`.
std::string objective_words(const NamedPlayer& player, std::size_t objective);

/// Broken at spaces to fit a terminal, and ending in a newline.
std::string wrapped_paragraph(const std::string& text);

/// Indented columns. `alignment` has an 'l' or an 'r' for each.
std::string aligned_table(const std::vector<std::vector<std::string>>& rows,
                          const std::string& alignment);

}  // namespace vecgame::detail
