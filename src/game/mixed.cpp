// Lemke and Howson's method (1964). Each action is a label. A strategy has an action's label if it
// leaves that action out, or if that action is a best reply to it. An equilibrium has every label.
#include "game/mixed.hpp"

#include <Eigen/LU>
#include <numeric>
#include <random>

namespace vecgame::detail {
namespace {

constexpr double kLeastPivot = 1e-11, kSameRatio = 1e-12, kMostRegret = 1e-10;
/// Entries of a tableau that may be worked out, in all.
constexpr double kMostWork = 2e9;

/// Costs as payoffs from 1 to 2. Halving keeps the widest range finite.
Matrix payoffs_of(const Matrix& costs) {
  const double most = costs.maxCoeff() / 2, range = most - costs.minCoeff() / 2;
  return 1 + (most - costs.array() / 2) / (range > 0 ? range : 1);
}

/// One player's strategies, scaled so that no reply pays the other over 1, and a corner of those.
class Polytope {
 public:
  /// `replies` has a row for each of the other's actions. The labels of this player's actions begin
  /// at `own_labels`, and those of the other's at `other_labels`.
  Polytope(const Matrix& replies, Index own_labels, Index other_labels)
      : replies_(replies),
        own_labels_(own_labels),
        other_labels_(other_labels),
        table_(replies.rows(), replies.cols() + 2),
        basic_(replies.rows()),
        free_(replies.cols()) {
    // Ties are broken as if each bound were moved a little, each by an unrelated amount. No corner
    // is then degenerate, so the path cannot come back on itself.
    std::minstd_rand random;
    const auto nudge = [&] { return 1 + static_cast<double>(random()) / std::minstd_rand::max(); };
    table_.leftCols(replies.cols()) = replies;
    for (Index i = 0; i < replies.rows(); ++i) table_.row(i).tail<2>() << 1, nudge();
    std::iota(basic_.begin(), basic_.end(), other_labels);
    std::iota(free_.begin(), free_.end(), own_labels);
  }

  /// Goes along the edge that drops a label. Returns the one that it picks up, or -1.
  Index drop(Index label) {
    const Index column = std::ranges::find(free_, label) - free_.begin(), bound = std::ssize(free_);
    Index row = -1;
    Eigen::RowVector2d least;
    for (Index i = 0; column < bound && i < table_.rows(); ++i) {
      if (table_(i, column) < kLeastPivot) continue;
      const Eigen::RowVector2d ratio = table_.row(i).tail<2>() / table_(i, column);
      if (row < 0 || ratio[0] < least[0] - kSameRatio ||
          (ratio[0] < least[0] + kSameRatio && ratio[1] < least[1]))
        row = i, least = ratio;
    }
    if (row < 0) return -1;
    const double pivot = std::exchange(table_(row, column), 1);
    table_.row(row) /= pivot;
    for (Index i = 0; i < table_.rows(); ++i) {
      if (i != row) table_.row(i) -= std::exchange(table_(i, column), 0) * table_.row(row);
    }
    std::swap(free_[column], basic_[row]);
    return free_[column];
  }

  /// The corner's, solved afresh so that the pivots' rounding does not add up.
  Eigen::VectorXd strategy() const {
    const auto among = [](const std::vector<Index>& labels, Index first, Index count) {
      std::vector<Index> actions;
      for (const Index label : labels) {
        if (label >= first && label < first + count) actions.push_back(label - first);
      }
      return actions;
    };
    const std::vector<Index> played = among(basic_, own_labels_, replies_.cols()),
                             best = among(free_, other_labels_, replies_.rows());
    Eigen::VectorXd chances = Eigen::VectorXd::Zero(replies_.cols());
    const Eigen::MatrixXd tight = replies_(best, played);
    const Eigen::VectorXd solved = tight.partialPivLu().solve(Eigen::VectorXd::Ones(tight.rows()));
    chances(played) = (solved.array() > kSameRatio / 100).select(solved, 0);
    // The last digit is only rounding, and a half should read as one.
    return (chances * (1e15 / chances.sum())).array().round() / 1e15;
  }

 private:
  const Matrix& replies_;
  Index own_labels_, other_labels_;
  Matrix table_;  ///< With two more columns: the bounds, and what they are nudged by.
  std::vector<Index> basic_, free_;
};

bool is_best_reply(const Eigen::VectorXd& strategy, const Eigen::VectorXd& payoffs) {
  return payoffs.maxCoeff() - strategy.dot(payoffs) <= kMostRegret;
}

}  // namespace

std::optional<MixedPlay> mixed_equilibrium(const Matrix& ego, const Matrix& opponent) {
  if (ego.size() > kMostMixedCells) return std::nullopt;
  const Matrix of_rows = payoffs_of(ego), of_columns = payoffs_of(opponent).transpose();
  const Index rows = ego.rows(), labels = rows + ego.cols();
  const double work_a_pivot = static_cast<double>(ego.size() + 50 * labels);
  // Paths differ hugely in length, so each label gets a short try before any gets a long one.
  double work = 0;
  for (Index attempt = 0; work < kMostWork; ++attempt) {
    const Index missing = attempt % labels, most_pivots = 4 * labels * (1 + attempt / 8);
    std::array sides = {Polytope(of_columns, 0, rows), Polytope(of_rows, rows, 0)};
    Index label = missing, pivots = 0;
    do {
      label = sides[(pivots + (missing >= rows)) % 2].drop(label);
    } while (++pivots < most_pivots && label >= 0 && label != missing);
    work += work_a_pivot * static_cast<double>(pivots + labels);
    if (label != missing) continue;
    const MixedPlay play = {sides[0].strategy(), sides[1].strategy()};
    if (is_best_reply(play.rows, of_rows * play.columns) &&
        is_best_reply(play.columns, of_columns * play.rows))
      return play;
  }
  return std::nullopt;
}

}  // namespace vecgame::detail
