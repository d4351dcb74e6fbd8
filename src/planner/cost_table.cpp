#include "planner/cost_table.hpp"

#include <algorithm>

namespace vecgame::detail::planning {

void CostTable::add(std::string name, double weight, double limit, std::size_t cells) {
  entries_.push_back({std::move(name), weight, limit, std::vector<double>(cells)});
  objectives_.reserve(entries_.size());
}

void CostTable::reshape(Index rows, Index columns) {
  rows_ = rows;
  columns_ = columns;
  objectives_.clear();
  for (const Entry& entry : entries_) {
    objectives_.push_back({{entry.costs.data(), rows, columns}, entry.weight, entry.limit});
  }
}

void CostTable::keep_rows(std::span<const Index> rows) {
  const auto count = static_cast<Index>(rows.size());
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    for (Index i = 0; i < count; ++i) costs(k).row(i) = costs(k).row(rows[i]);
  }
  reshape(count, columns_);
}

void CostTable::exchange(Index row, Index column, Index other) {
  for (std::size_t k = 0; k < entries_.size(); ++k)
    std::swap(costs(k)(row, column), costs(k)(row, other));
}

}  // namespace vecgame::detail::planning
