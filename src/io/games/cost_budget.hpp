#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "vecgame/game/game.hpp"

namespace vecgame::detail {

inline constexpr std::string_view kInfinityAdvice =
    "to rule an outcome out, give it a finite cost above the objective's limit";

/// Holds the matrices of one game to the limits, before they are allocated.
class CostBudget {
 public:
  /// Why one more matrix of this shape would be too large, if it would.
  std::optional<std::string> objection(std::uint64_t rows, std::uint64_t columns) const;

  /// Counts the matrix in. Throws InputError, which begins with `place`, if it is too large.
  void spend(std::uint64_t rows, std::uint64_t columns, std::string_view place);

 private:
  std::uint64_t costs_ = 0;
};

/// Builds a matrix whose number of rows is not known beforehand.
class GrowingMatrix {
 public:
  Index rows() const { return rows_; }
  Index columns() const { return costs_.cols(); }

  /// The first row sets the width, which the others must have.
  void add_row(std::span<const double> row);
  Matrix finish();

 private:
  Matrix costs_;
  Index rows_ = 0;
};

}  // namespace vecgame::detail
