#pragma once

#include <span>
#include <vector>

#include "game/action_set.hpp"
#include "planner/cost_table.hpp"
#include "planner/risk.hpp"
#include "planner/waypoints.hpp"

namespace vecgame::detail::planning {

/// Scores every pair of candidates on each objective, in a duel with each car within reach.
class RaceGame {
 public:
  explicit RaceGame(const Setup& setup);

  /// Rows that break a ban on passing are left out. Returns false if a critic gave a cost that
  /// cannot be used.
  bool score(const Scene& scene, const Window& window, const Candidates& candidates,
             const Traffic& traffic, const Risk& risk);

  /// For the methods that know no limits: drops the rows that `certified` would not admit, so that
  /// they have the same protection. Returns whether the rest meet the limits.
  bool screen_rows();

  /// The first limit that a candidate breaks in the expected column, with the critic's name.
  Fault users_fault(std::size_t candidate) const;

  FieldGame game() const {
    return {duels_, duels_.size() > 1 ? combine_ : std::span<const Combine>()};
  }
  /// Of the duel with the most pressing car.
  const CostTable& own() const { return tables_[0].own; }
  const CostTable& opponent() const { return tables_[0].opponent; }
  /// The own action behind each row.
  std::span<const Index> rows() const { return rows_; }

 private:
  struct Tables {
    CostTable own, opponent;
    Chances belief = kFirstChances;
  };

  bool score_own(const ScoringContext& context, CostTable& table);
  void score_opponent(const ScoringContext& context, CostTable& table);
  void view_tables(std::size_t count);
  /// Leaves only the rows in `kept_`.
  void drop_the_rest();

  const Setup& setup_;
  std::vector<Critic> critics_, its_critics_;
  std::vector<Combine> combine_;
  Waypoints own_points_, its_points_;
  std::vector<Tables> tables_;
  std::vector<Game> duels_;
  std::vector<Index> rows_, kept_;
  ActionSet admitted_;
  bool limits_a_sum_ = false;
  std::vector<double> its_progress_, gaps_;
};

}  // namespace vecgame::detail::planning
