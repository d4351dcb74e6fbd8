#pragma once

#include <span>
#include <vector>

#include "planner/circuit.hpp"
#include "planner/cost_table.hpp"
#include "planner/hazards.hpp"
#include "planner/opponent_model.hpp"

namespace vecgame::detail::planning {

/// Scores every pair of candidates on each objective of both cars.
class RaceGame {
 public:
  explicit RaceGame(const Circuit& circuit);

  /// `last_action` is the one that the car is following. Returns false if a user's objective gave
  /// a cost that cannot be used.
  bool score(const Candidates& own, const OpponentModel& opponent, const Hazards& hazards,
             std::size_t last_action);

  /// For the methods that know no limits: drops the rows that `certified` would not admit, so that
  /// they have the same protection. Returns whether the rest meet the limits.
  bool screen_rows();

  Game game() const { return {own_.in_play(), opponent_.in_play()}; }
  const CostTable& own() const { return own_; }
  const CostTable& opponent() const { return opponent_; }

  /// The own action behind each row.
  std::span<const Index> rows() const { return rows_; }

 private:
  double own_progress(const Candidates& own, std::size_t row, std::size_t last_action) const;
  double margin_cost(const Candidates& own, std::size_t row) const;
  void score_rows(const Candidates& own, const Hazards& hazards);
  void score_pairs(const Candidates& own, const OpponentModel& opponent, const Hazards& hazards,
                   std::size_t last_action);
  bool score_users(const Candidates& own, const OpponentModel& opponent);
  Index security_column() const;

  const Circuit& circuit_;
  CostTable own_, opponent_;
  std::vector<Index> rows_;
  std::vector<double> by_column_;
};

}  // namespace vecgame::detail::planning
