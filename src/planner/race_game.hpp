#pragma once

#include <span>
#include <string>
#include <vector>

#include "planner/circuit.hpp"
#include "planner/hazards.hpp"
#include "planner/opponent_model.hpp"

namespace vecgame::detail::planning {

/// One player's objectives, with their names and the memory for their costs.
class CostTable {
 public:
  void add(std::string name, double weight, double limit, std::size_t cells);

  /// Gives every objective this shape, and puts them all in play.
  void reshape(Index rows, Index columns);

  /// Drops all but these rows, which must be in order.
  void keep_rows(std::span<const Index> rows);

  /// Leaves out any objective but the first that is the same in every cell.
  void drop_constant();

  Eigen::Map<Matrix> costs(std::size_t k) { return {entries_[k].costs.data(), rows_, columns_}; }
  std::span<const Objective> in_play() const { return in_play_; }
  std::vector<std::string> names_in_play() const;

 private:
  struct Entry {
    std::string name;
    double weight;
    double limit;
    std::vector<double> costs;
  };

  std::vector<Entry> entries_;
  std::vector<Objective> in_play_;
  Index rows_ = 0;
  Index columns_ = 0;
};

/// Scores every pair of candidates on each objective of both cars.
class RaceGame {
 public:
  explicit RaceGame(const Circuit& circuit);

  /// `last_action` is the one that the car is following. Returns false if a user's objective gave
  /// a cost that cannot be used.
  bool score(const Candidates& own, const OpponentModel& opponent, const Hazards& hazards,
             std::size_t last_action);

  /// For the methods that know no limits: drops the rows that `certified` would not admit, so that
  /// they have the same protection.
  void screen_rows();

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

  const Circuit& circuit_;
  CostTable own_, opponent_;
  std::vector<Index> rows_;
  std::vector<double> by_column_;
};

}  // namespace vecgame::detail::planning
