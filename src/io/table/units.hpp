#pragma once

#include <optional>

#include "io/table/columns.hpp"

namespace vecgame::detail {

enum class Quantity { kLength, kAngle, kTime, kSpeed, kTurning, kAcceleration };

/// Takes a unit of this quantity off the end of a name, and gives its size in SI units.
std::optional<double> take_unit(ColumnName& name, Quantity quantity);

/// Whether a cell holds a unit of any quantity, and nothing else.
bool is_unit(std::string_view text);

}  // namespace vecgame::detail
