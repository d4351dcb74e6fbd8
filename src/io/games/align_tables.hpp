#pragma once

#include <span>

#include "io/games/cost_table.hpp"

namespace vecgame::detail {

/// Makes the matrices of one game agree. Their shapes settle whether a doubtful first row or column
/// holds labels; rows and columns with the same labels in another order are put in one order; and
/// the first table is given the game's labels. Throws InputError if they cannot agree.
void align_tables(std::span<CostTable> tables, Notes& notes);

}  // namespace vecgame::detail
