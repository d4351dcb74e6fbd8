#pragma once

#include <Eigen/Core>
#include <limits>
#include <optional>
#include <span>

namespace vecgame {

using Index = Eigen::Index;

/// Costs indexed [ego action][opponent action], for both players. Unaligned, because Eigen's
/// aligned allocator depends on compiler flags, and a caller's may differ from the library's.
using Matrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor | Eigen::DontAlign>;

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// A view of row-major costs in the caller's memory, which must outlive it.
class CostView {
 public:
  CostView() = default;
  CostView(const double* data, Index rows, Index columns)
      : data_(data), rows_(rows), columns_(columns) {}

  /// Any row-major Eigen matrix of doubles, of fixed size or not, but no temporary.
  template <int kRows, int kColumns, int kOptions, int kMostRows, int kMostColumns>
  CostView(const Eigen::Matrix<double, kRows, kColumns, kOptions, kMostRows, kMostColumns>& costs)
      : CostView(costs.data(), costs.rows(), costs.cols()) {
    static_assert((kOptions & Eigen::RowMajor) != 0 || kColumns == 1,
                  "costs must be row-major: copy them into a vecgame::Matrix");
  }
  template <int kRows, int kColumns, int kOptions, int kMostRows, int kMostColumns>
  CostView(const Eigen::Matrix<double, kRows, kColumns, kOptions, kMostRows, kMostColumns>&&) =
      delete;

  const double* data() const { return data_; }
  Index rows() const { return rows_; }
  Index columns() const { return columns_; }
  double operator()(Index row, Index column) const { return data_[row * columns_ + column]; }
  Eigen::Map<const Matrix> matrix() const { return {data_, rows_, columns_}; }

 private:
  const double* data_ = nullptr;
  Index rows_ = 0;
  Index columns_ = 0;
};

/// One thing that a player wants to keep low.
struct Objective {
  CostView costs;
  double weight = 1;
  /// The most that ego accepts. The safest action is often the worst for progress, and so not
  /// moderate: whatever must not happen needs a limit, not only an objective.
  double limit = kNoLimit;
};

/// For `Game::expect`: the column whose worst case is least for the opponent, or for each row the
/// opponent's best reply to it, which is the lowest of equals.
inline constexpr Index kSecurityColumn = -1, kBestReply = -2;

/// Ego picks a row and the opponent a column. Ego's first objective is the one that is adjusted.
struct Game {
  std::span<const Objective> ego;
  std::span<const Objective> opponent;
  /// The column in which each row is judged: a number, `kSecurityColumn` or `kBestReply`.
  Index expect = kSecurityColumn;
  /// The columns' probabilities, or none for equal ones. They weigh the size of an adjustment.
  std::span<const double> belief = {};
  /// With one, each limit must hold in all columns but some of at most this total probability.
  /// Without, it must hold in the expected column.
  std::optional<double> limit_risk = {};
  bool keep_worst = false;  ///< A row that is the worst for some objective may be played.

  Index rows() const { return ego.front().costs.rows(); }
  Index columns() const { return ego.front().costs.columns(); }
};

}  // namespace vecgame
