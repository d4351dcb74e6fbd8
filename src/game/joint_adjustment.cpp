#include "game/joint_adjustment.hpp"

#include <cmath>

// The best potential is the projection of (A + A2) / 2 + row_shift_i + column_shift_j onto the
// matrices whose target lies epsilon below all else. Only the shifts are unknown. They minimise a
// function whose curvature lies between 1 and 2, so a gradient step of 2/3 cuts the error to a
// third.
namespace vecgame::detail {
namespace {

constexpr double kJointStep = 2.0 / 3;
constexpr int kJointSteps = 36;

double square(double value) { return value * value; }

Survey survey_first_objectives(const Game& game, std::optional<double> epsilon, Workspace& work) {
  const Objective unweighted{game.opponent.front().costs};
  WeightedSum opponent({&unweighted, 1}, work.ego_band);
  return survey(game.ego.front().costs, opponent, epsilon, work);
}

}  // namespace

JointAdjuster::JointAdjuster(const Game& game, std::optional<double> epsilon, Workspace& work)
    : ego_(game.ego.front().costs),
      opponent_(game.opponent.front().costs),
      work_(work),
      survey_(survey_first_objectives(game, epsilon, work)) {
  for (Index i = 0; i < ego_.rows(); ++i) {
    for (Index j = 0; j < ego_.columns(); ++j) lowest_ = std::min(lowest_, free_height(i, j));
  }
}

/// The price of bringing the target level with the lowest cell alone.
double JointAdjuster::least_norm(Index row, Index column) const {
  const double give =
      1 + 1 / static_cast<double>(ego_.rows()) + 1 / static_cast<double>(ego_.columns());
  return std::sqrt(survey_.residual / 2 +
                   square((free_height(row, column) - lowest_) * survey_.unit) / give) /
         survey_.unit;
}

double JointAdjuster::norm(Index row, Index column, double cutoff) {
  if (least_norm(row, column) > cutoff) return kNoLimit;
  aim_at(row, column);
  const double shared = survey_.residual / 2;
  const double scale = survey_.scale * survey_.unit;
  double squared = 0;
  for (int steps = 0; steps < kJointSteps; ++steps) {
    const Progress progress = step();
    squared = shared + progress.excess;
    if (squared - progress.doubt > square(cutoff * survey_.unit)) return kNoLimit;
    // The norm is then right to a hundredth of what counts as a tie.
    const double norm = std::sqrt(squared), error = kTie / 100 * std::max(norm, scale);
    if (progress.doubt <= error * std::max(norm, error)) break;
  }
  return std::sqrt(squared) / survey_.unit;
}

void JointAdjuster::form_matrices(Result& result) {
  aim_at(result.row, result.column);
  for (int steps = 0; steps < kJointSteps; ++steps) step();
  settle_level();

  Matrix& potential = result.potential;
  potential.resize(ego_.rows(), ego_.columns());
  result.adjustment.resizeLike(potential);
  result.opponent_adjustment.resizeLike(potential);
  result.epsilon = survey_.epsilon;
  // Plain loops, because Eigen's sums add in an order that depends on the instruction set.
  std::fill_n(work_.column_lift, ego_.columns(), 0.0);
  for (Index i = 0; i < ego_.rows(); ++i) {
    work_.row_lift[i] = 0;
    for (Index j = 0; j < ego_.columns(); ++j) {
      const bool target = i == row_ && j == column_;
      potential(i, j) = target ? 0 : std::max(height(i, j) - level_, survey_.epsilon);
      work_.row_lift[i] += potential(i, j) - opponent_(i, j);
      work_.column_lift[j] += potential(i, j) - ego_(i, j);
    }
  }
  const auto rows = static_cast<double>(ego_.rows());
  const auto columns = static_cast<double>(ego_.columns());
  for (Index i = 0; i < ego_.rows(); ++i) {
    for (Index j = 0; j < ego_.columns(); ++j) {
      result.adjustment(i, j) = potential(i, j) - ego_(i, j) - work_.column_lift[j] / rows;
      result.opponent_adjustment(i, j) =
          potential(i, j) - opponent_(i, j) - work_.row_lift[i] / columns;
    }
  }
}

/// Starts from the potential that would be best if no cell had to be its minimum.
void JointAdjuster::aim_at(Index row, Index column) {
  row_ = row;
  column_ = column;
  for (Index i = 0; i < ego_.rows(); ++i) work_.row_shift[i] = free_row_shift(i);
  for (Index j = 0; j < ego_.columns(); ++j) work_.column_shift[j] = free_column_shift(j);
  level_ = height(row, column);
}

JointAdjuster::Progress JointAdjuster::step() {
  settle_level();
  const double unit = survey_.unit;
  Progress progress{0, 0};
  std::fill_n(work_.column_lift, ego_.columns(), 0.0);
  for (Index i = 0; i < ego_.rows(); ++i) {
    double row_lift = 0;
    for (Index j = 0; j < ego_.columns(); ++j) {
      const double below = level_ - height(i, j);
      const double lift =
          i == row_ && j == column_ ? below : std::max(below + survey_.epsilon, 0.0);
      row_lift += lift;
      work_.column_lift[j] += lift;
      progress.excess += 2 * square(lift * unit);
    }
    work_.row_lift[i] = row_lift;
  }

  const auto descend = [&](double& shift, double free_shift, double lift, Index length) {
    const auto cells = static_cast<double>(length);
    const double gradient = (shift - free_shift) - lift / cells;
    progress.excess += 2 * cells * square((shift - free_shift) * unit);
    progress.doubt += 2 * cells * square(gradient * unit);
    shift -= kJointStep * gradient;
  };
  for (Index i = 0; i < ego_.rows(); ++i) {
    descend(work_.row_shift[i], free_row_shift(i), work_.row_lift[i], ego_.columns());
  }
  for (Index j = 0; j < ego_.columns(); ++j) {
    descend(work_.column_shift[j], free_column_shift(j), work_.column_lift[j], ego_.rows());
  }
  return progress;
}

/// Water-filling by Newton's method: any start lands at or above the answer, then falls to it.
void JointAdjuster::settle_level() {
  level_ = mean_below(level_);
  for (double next = mean_below(level_); next < level_; next = mean_below(level_)) level_ = next;
}

/// The mean of the target and of the other cells, less epsilon, that lie below `level`.
double JointAdjuster::mean_below(double level) const {
  const double target = height(row_, column_);
  double total = 0;
  Index count = 1;
  for (Index i = 0; i < ego_.rows(); ++i) {
    const Index skipped = i == row_ ? column_ : -1;
    for (Index j = 0; j < ego_.columns(); ++j) {
      const double lowered = height(i, j) - survey_.epsilon;
      if (lowered >= level || j == skipped) continue;
      total += lowered - target;
      ++count;
    }
  }
  return target + total / static_cast<double>(count);
}

}  // namespace vecgame::detail
