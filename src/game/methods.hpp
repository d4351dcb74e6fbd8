#pragma once

#include <array>

#include "vecgame/game/result.hpp"

namespace vecgame::detail {

/// In the order of `Method`.
inline constexpr std::array<std::string_view, 7> kMethodNames = {
    "scalar", "paper", "certified", "joint", "constraint", "reply", "chebyshev"};

/// The paper's two methods know no limits, and take a constant objective to make every row a worst.
constexpr bool is_as_printed(Method method) {
  return method == Method::kScalar || method == Method::kPaper;
}
constexpr bool is_baseline(Method method) { return method >= Method::kConstraint; }
constexpr bool can_adjust(Method method) {
  return method != Method::kScalar && !is_baseline(method);
}

}  // namespace vecgame::detail
