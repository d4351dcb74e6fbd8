#include "report/page_numbers.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace vecgame::detail {
namespace {

enum class MatrixForm { kExact, kSeparable, kDense };

/// The page draws a spline through these, so a few are enough.
constexpr Index kPointsInPath = 9;

/// Stays well within the integers that a double holds exactly, even for an absurd value.
std::int64_t quanta_in(double value, double quantum) {
  const double quanta = value / quantum;
  return std::isfinite(quanta) ? std::llround(std::clamp(quanta, -1e14, 1e14)) : 0;
}

/// True for a term of the row plus a term of the column, as progress and track margin are.
bool is_separable(const Matrix& values, double tolerance) {
  for (Index i = 1; i < values.rows(); ++i) {
    for (Index j = 1; j < values.cols(); ++j) {
      const double rest = (values(i, j) - values(i, 0)) - (values(0, j) - values(0, 0));
      if (std::abs(rest) > tolerance) return false;
    }
  }
  return true;
}

}  // namespace

void NumberWriter::real(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value);
  for (unsigned shift = 0; shift < 64; shift += 8) bytes_ += static_cast<char>(bits >> shift);
}

void NumberWriter::short_real(double value) {
  constexpr std::uint64_t kKeptBits = ~std::uint64_t{0} << 24U;
  real(std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) & kKeptBits));
}

void NumberWriter::integer(std::int64_t value) {
  auto rest = static_cast<std::uint64_t>(value < 0 ? -2 * value - 1 : 2 * value);
  for (; rest >= 128; rest >>= 7U) bytes_ += static_cast<char>(rest | 128U);
  bytes_ += static_cast<char>(rest);
}

void NumberWriter::series(std::span<const double> values, double quantum) {
  real(quantum);
  integer(std::ssize(values));
  std::int64_t last = 0;
  std::int64_t slope = 0;
  for (const double value : values) {
    const std::int64_t now = quanta_in(value, quantum);
    integer(now - last - slope);
    slope = now - last;
    last = now;
  }
}

void NumberWriter::matrix(const Matrix& values, int levels) {
  if (levels == 0) {
    integer(static_cast<int>(MatrixForm::kExact));
    for (Index cell = 0; cell < values.size(); ++cell) real(values.data()[cell]);
    return;
  }
  const double least = values.minCoeff();
  const double step = values.maxCoeff() / levels - least / levels;
  const bool separable = is_separable(values, step / 4);
  integer(static_cast<int>(separable ? MatrixForm::kSeparable : MatrixForm::kDense));
  real(least);
  real(step);
  if (separable) {
    for (Index i = 0; i < values.rows(); ++i) integer(quanta_in(values(i, 0) - least, step / 4));
    for (Index j = 0; j < values.cols(); ++j) {
      integer(quanta_in(values(0, j) - values(0, 0), step / 4));
    }
    return;
  }
  // Neighbouring actions have similar costs: each row's steps are told from those of the row above.
  std::vector<std::int64_t> above(values.cols());
  for (Index i = 0; i < values.rows(); ++i) {
    std::int64_t change = 0;
    for (Index j = 0; j < values.cols(); ++j) {
      const std::int64_t level = quanta_in(values(i, j) - least, step);
      integer(level - above[j] - change);
      change = level - above[j];
      above[j] = level;
    }
  }
}

void NumberWriter::paths(std::span<const std::vector<Point>> fan, std::span<const Index> shown,
                         double quantum) {
  real(quantum);
  // A path's gap from the path before changes smoothly, so only the change in its slope is kept.
  std::array<std::array<std::int64_t, 2>, kPointsInPath> beside{};
  for (const Index action : shown) {
    const Index count = action < std::ssize(fan) ? std::ssize(fan[action]) : 0;
    const std::vector<Index> kept = spread_indices(count, kPointsInPath);
    integer(std::ssize(kept));
    std::array<std::int64_t, 2> gap{};
    std::array<std::int64_t, 2> slope{};
    for (std::size_t k = 0; k < kept.size(); ++k) {
      const Point point = fan[action][kept[k]];
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const std::int64_t now = quanta_in(axis == 0 ? point.x : point.y, quantum);
        const std::int64_t change = now - beside[k][axis] - gap[axis];
        integer(change - slope[axis]);
        slope[axis] = change;
        gap[axis] += change;
        beside[k][axis] = now;
      }
    }
  }
}

std::vector<Index> spread_indices(Index count, Index most) {
  const Index kept = std::min(count, most);
  std::vector<Index> indices(kept);
  for (Index k = 1; k < kept; ++k) indices[k] = (k * (count - 1) + (kept - 1) / 2) / (kept - 1);
  return indices;
}

}  // namespace vecgame::detail
