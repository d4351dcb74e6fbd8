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

  /// Gives every objective this shape, and puts them all in play.
  void reshape(Index rows, Index columns);

  /// Drops all but these rows, which must be in order.
  void keep_rows(std::span<const Index> rows);

  /// Leaves out any objective but the first that is the same all down a column.
  void drop_flat(Index column);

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

}  // namespace vecgame::detail::planning
