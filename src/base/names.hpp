#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vecgame::detail {

/// `unknown <kind> "<name>"`, then the nearest of the known names, or a list if none is near.
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string_view>& known);

}  // namespace vecgame::detail
