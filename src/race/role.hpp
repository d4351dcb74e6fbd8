#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>

namespace vecgame::detail {

/// A car's number. In a field, the others count on from the defender.
enum Role : int { kAttacker = 0, kDefender = 1 };

inline constexpr std::array kRoles = {kAttacker, kDefender};
inline constexpr int kMostCars = 20;

/// One of something for the attacker and one for the defender.
template <class T>
using PerCar = std::array<T, 2>;

constexpr Role other(Role role) { return role == kAttacker ? kDefender : kAttacker; }

/// Whose settings a car takes: the rest of a field takes the defender's.
constexpr Role seat_of(Role role) { return role == kAttacker ? kAttacker : kDefender; }

inline std::string_view role_name(Role role) {
  static const auto kNames = [] {
    std::array<std::string, kMostCars> names = {"attacker", "defender"};
    for (int k = 2; k < kMostCars; ++k) names[k] = "car_" + std::to_string(k);
    return names;
  }();
  return kNames[role];
}

/// The roles of a field of `count` cars.
inline std::span<const Role> roles_of(std::size_t count) {
  static constexpr auto kAll = [] {
    std::array<Role, kMostCars> all{};
    for (int k = 0; k < kMostCars; ++k) all[k] = Role{k};
    return all;
  }();
  return {kAll.data(), count};
}

}  // namespace vecgame::detail
