#pragma once

#include <span>
#include <string>
#include <vector>

#include "vecgame/game/game.hpp"

namespace vecgame::detail::planning {

/// One player's objectives, with their names and the memory for their costs.
class CostTable {
 public:
  void add(std::string name, double weight, double limit, std::size_t cells);

  /// Gives every objective this shape.
  void reshape(Index rows, Index columns);

  /// Drops all but these rows, which must be in order.
  void keep_rows(std::span<const Index> rows);

  /// Exchanges two columns in one row of every objective.
  void exchange(Index row, Index column, Index other);

  Eigen::Map<Matrix> costs(std::size_t k) { return {entries_[k].costs.data(), rows_, columns_}; }
  std::span<const Objective> objectives() const { return objectives_; }
  const std::string& name(std::size_t k) const { return entries_[k].name; }

 private:
  struct Entry {
    std::string name;
    double weight;
    double limit;
    std::vector<double> costs;
  };

  std::vector<Entry> entries_;
  std::vector<Objective> objectives_;
  Index rows_ = 0;
  Index columns_ = 0;
};

}  // namespace vecgame::detail::planning
