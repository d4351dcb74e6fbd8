#include "io/games/cost_budget.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/limits.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

std::optional<std::string> CostBudget::objection(std::uint64_t rows, std::uint64_t columns) const {
  if (std::max(rows, columns) > kMaxFileActions) {
    return fmt::format("{} x {} is too large; the limit is {} actions for each player", rows,
                       columns, kMaxFileActions);
  }
  if (rows * columns > kMaxMatrixCosts) {
    return fmt::format("{} x {} is too large; the limit is {} costs in a matrix", rows, columns,
                       kMaxMatrixCosts);
  }
  if (costs_ + rows * columns > kMaxGameCosts) {
    return fmt::format("the game is too large; the limit is {} costs in all its matrices",
                       kMaxGameCosts);
  }
  return std::nullopt;
}

void CostBudget::spend(std::uint64_t rows, std::uint64_t columns, std::string_view place) {
  if (const auto cause = objection(rows, columns)) {
    throw InputError(fmt::format("{}: {}", place, *cause));
  }
  costs_ += rows * columns;
}

// Eigen adds rows to a row-major matrix with realloc, which moves large blocks without a copy,
// and rows that are never written take no memory.
void GrowingMatrix::add_row(std::span<const double> row) {
  if (rows_ == 0) costs_.resize(1, std::ssize(row));
  if (rows_ == costs_.rows()) costs_.conservativeResize(2 * rows_, costs_.cols());
  std::copy(row.begin(), row.end(), costs_.data() + rows_++ * costs_.cols());
}

Matrix GrowingMatrix::finish() {
  if (rows_ > 0) costs_.conservativeResize(rows_, costs_.cols());
  rows_ = 0;
  return std::move(costs_);
}

}  // namespace vecgame::detail
