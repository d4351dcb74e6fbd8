#include "planner/cost_table.hpp"

#include <algorithm>

namespace vecgame::detail::planning {

void CostTable::add(std::string name, double weight, double limit, std::size_t cells) {
  entries_.push_back({std::move(name), weight, limit, std::vector<double>(cells)});
  in_play_.reserve(entries_.size());
}

void CostTable::reshape(Index rows, Index columns) {
  rows_ = rows;
  columns_ = columns;
  in_play_.clear();
  for (const Entry& entry : entries_) {
    in_play_.push_back({{entry.costs.data(), rows, columns}, entry.weight, entry.limit});
  }
}

void CostTable::keep_rows(std::span<const Index> rows) {
  const auto count = static_cast<Index>(rows.size());
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    for (Index i = 0; i < count; ++i) costs(k).row(i) = costs(k).row(rows[i]);
  }
  reshape(count, columns_);
}

void CostTable::drop_flat(Index column) {
  const auto flat = [&](const Objective& objective) {
    return (objective.costs.matrix().col(column).array() == objective.costs(0, column)).all() &&
           objective.costs(0, column) <= objective.limit;
  };
  in_play_.erase(std::remove_if(in_play_.begin() + 1, in_play_.end(), flat), in_play_.end());
}

std::vector<std::string> CostTable::names_in_play() const {
  std::vector<std::string> names;
  for (const Objective& objective : in_play_) {
    for (const Entry& entry : entries_) {
      if (entry.costs.data() == objective.costs.data()) names.push_back(entry.name);
    }
  }
  return names;
}

}  // namespace vecgame::detail::planning
