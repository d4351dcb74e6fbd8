#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

namespace vecgame::detail::planning {

/// A symmetric positive definite matrix with no entry more than `kBand` from its diagonal. Eigen's
/// sparse solvers take several times as long over one, and add in an order that depends on the
/// processor.
template <std::ptrdiff_t kBand>
class BandMatrix {
 public:
  void reset(std::size_t size) { rows_.assign(size + kBand, {}); }

  /// Each pair is held once.
  double& operator()(std::ptrdiff_t i, std::ptrdiff_t j) {
    return rows_[std::min(i, j)][std::abs(i - j)];
  }

  /// Turns the right-hand side into the solution, and spoils the matrix.
  void solve(std::span<double> side) {
    const std::ptrdiff_t size = std::ssize(side);
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      const Row row = rows_[i];
      const double inverse = 1 / row[0];
      for (std::ptrdiff_t k = 1; k <= kBand && i + k < size; ++k) {
        const double factor = row[k] * inverse;
        if (factor == 0) continue;
        for (std::ptrdiff_t j = k; j <= kBand; ++j) rows_[i + k][j - k] -= factor * row[j];
        side[i + k] -= factor * side[i];
      }
    }
    for (std::ptrdiff_t i = size; i-- > 0;) {
      for (std::ptrdiff_t k = 1; k <= kBand && i + k < size; ++k)
        side[i] -= rows_[i][k] * side[i + k];
      side[i] /= rows_[i][0];
    }
  }

 private:
  using Row = std::array<double, kBand + 1>;  ///< From the diagonal to the right.
  std::vector<Row> rows_;
};

}  // namespace vecgame::detail::planning
