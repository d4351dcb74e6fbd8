#pragma once

#include <array>
#include <string_view>

namespace vecgame::detail {

enum Role : int { kAttacker = 0, kDefender = 1 };

inline constexpr std::array kRoles = {kAttacker, kDefender};

/// One of something for each car, indexed by its role.
template <class T>
using PerCar = std::array<T, 2>;

constexpr Role other(Role role) { return role == kAttacker ? kDefender : kAttacker; }

constexpr std::string_view role_name(Role role) {
  return role == kAttacker ? "attacker" : "defender";
}

}  // namespace vecgame::detail
