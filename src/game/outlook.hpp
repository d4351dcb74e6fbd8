#pragma once

#include <array>

#include "game/weighted_sum.hpp"
#include "game/workspace.hpp"
#include "vecgame/game/field.hpp"

// What ego expects of the opponent: the column of each row, and how likely each column is.
namespace vecgame::detail {

inline bool has_outlook(const Game& game) {
  return game.expect != kSecurityColumn || !game.belief.empty() || game.limit_risk ||
         game.keep_worst;
}

/// The column in which each row is judged.
struct Expected {
  Index column = 0;
  const Index* replies = nullptr;  ///< In the workspace, if each row has its own.

  Index operator[](Index row) const { return replies ? replies[row] : column; }
};

/// It reads all of the opponent's costs, so that they can be screened.
Expected expected_columns(const Game& game, WeightedSum& opponent, Workspace& work);

/// Whether a cost stays within a level, at the game's `limit_risk`. Opponents are independent.
class RiskTest {
 public:
  /// Throws InputError if a limit on a sum would take too long to test.
  explicit RiskTest(const FieldGame& game);

  bool holds(std::size_t objective, Index row, double level) const;
  bool meets_limits(Index row) const;

  /// Keeps the rows that meet each limit in turn, or where none does, those that come nearest.
  void apply_limits(ActionSet& kept) const;

 private:
  double chance(std::size_t opponent, Index column) const;
  double chance_of_sum_over(std::size_t objective, Index row, double level, std::size_t opponent,
                            double so_far) const;

  FieldGame game_;
  std::array<double, kMaxOpponents> shares_{};  ///< One over the sum of each belief.
};

}  // namespace vecgame::detail
