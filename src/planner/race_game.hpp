#pragma once

#include <span>
#include <vector>

#include "planner/collision/hazards.hpp"
#include "planner/cost_table.hpp"
#include "planner/prediction/opponent_model.hpp"
#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// Scores every pair of candidates on each objective of both cars.
class RaceGame {
 public:
  explicit RaceGame(const Setup& setup);

  /// `last_action` is the one that the car is following. Returns false if a user's objective gave
  /// a cost that cannot be used.
  bool score(const Scene& scene, const Candidates& own, const OpponentModel& opponent,
             const Hazards& hazards, std::size_t last_action);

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
  Measures measure(const Candidates& own, std::size_t row, const Hazards& hazards,
                   std::size_t last_action) const;
  bool score_own(const ScoringContext& context);
  void score_opponent(const ScoringContext& context, const OpponentModel& opponent);
  Index security_column() const;

  const Setup& setup_;
  std::vector<Critic> critics_, its_critics_;
  CostTable own_, opponent_;
  std::vector<Index> rows_;
  std::vector<Measures> measures_;
  std::vector<double> its_progress_, gaps_;
};

}  // namespace vecgame::detail::planning
