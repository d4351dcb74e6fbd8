#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "race/figures.hpp"

namespace vecgame::detail {

struct ListedRace {
  std::int64_t number = 0;
  Figures figures;
  std::optional<Figures> compared;  ///< With the second attacker.
};

/// The races that a page lists. However long the run, it holds only the first few of each kind.
class RaceList {
 public:
  static constexpr std::size_t kMostListed = 1000;

  void add(std::int64_t number, const Figures& figures);

  /// Adds what the second attacker did, if the race is held.
  void compare(std::int64_t number, const Figures& figures);

  /// A pass, a contact and a trip off the track by turns, and then the races with none of them.
  /// Within each kind, those that the two attackers end differently come first.
  std::vector<ListedRace> eventful_first() const;

 private:
  std::map<std::int64_t, ListedRace> races_;
  std::array<std::size_t, 4> held_of_kind_{};
};

}  // namespace vecgame::detail
