#pragma once

#include <span>
#include <vector>

#include "planner/collision/hazards.hpp"
#include "planner/cost_table.hpp"
#include "planner/setup.hpp"

namespace vecgame::detail::planning {

/// Scores every pair of candidates on each objective of both cars.
class RaceGame {
 public:
  explicit RaceGame(const Setup& setup);

  /// Returns false if a critic gave a cost that cannot be used.
  bool score(const Scene& scene, Trajectories own, std::span<const Measures> measures,
             const Traffic& traffic, const Hazards& hazards);

  /// For the methods that know no limits: drops the rows that `certified` would not admit, so that
  /// they have the same protection. Returns whether the rest meet the limits.
  bool screen_rows();

  Game game() const { return {own_.in_play(), opponent_.in_play()}; }
  const CostTable& own() const { return own_; }
  const CostTable& opponent() const { return opponent_; }

  /// The own action behind each row.
  std::span<const Index> rows() const { return rows_; }

 private:
  bool score_own(const ScoringContext& context);
  void score_opponent(const ScoringContext& context);
  Index security_column() const;

  const Setup& setup_;
  std::vector<Critic> critics_, its_critics_;
  CostTable own_, opponent_;
  std::vector<Index> rows_;
  std::vector<double> its_progress_, gaps_;
};

}  // namespace vecgame::detail::planning
