#include "game/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "game/classify.hpp"

namespace vecgame::detail {
namespace {

/// Of the largest cost, as in the certificate.
constexpr double kPotentialAllowance = 1e-12;

/// A row at a time, which is the order in memory.
Eigen::RowVectorXd column_minima(const Matrix& costs, double sign) {
  Eigen::RowVectorXd least = sign * costs.row(0);
  for (Index i = 1; i < costs.rows(); ++i) least = least.cwiseMin(sign * costs.row(i));
  return least;
}

std::vector<GameCell> pure_equilibria(const Matrix& ego, const Matrix& opponent) {
  const Eigen::RowVectorXd ego_best = column_minima(ego, 1);
  std::vector<GameCell> cells;
  for (Index i = 0; i < ego.rows(); ++i) {
    const double opponent_best = opponent.row(i).minCoeff();
    for (Index j = 0; j < ego.cols(); ++j) {
      if (ego(i, j) == ego_best(j) && opponent(i, j) == opponent_best) cells.push_back({i, j});
    }
  }
  return cells;
}

GameCell security_actions(const Matrix& ego, const Matrix& opponent) {
  const Eigen::VectorXd row_worst = ego.rowwise().maxCoeff();
  const Eigen::RowVectorXd column_worst = -column_minima(opponent, -1);
  const auto first_least_of = [](const auto& worst) {
    return std::min_element(worst.begin(), worst.end()) - worst.begin();
  };
  return {first_least_of(row_worst), first_least_of(column_worst)};
}

/// Going down the first column as ego and then along the row as the opponent gives the only
/// candidate. It is a potential if the other way round gives the same (Monderer and Shapley, 1996).
Matrix exact_potential(const Matrix& ego, const Matrix& opponent) {
  const double allowance =
      kPotentialAllowance * std::max(ego.cwiseAbs().maxCoeff(), opponent.cwiseAbs().maxCoeff());
  Matrix potential(ego.rows(), ego.cols());
  for (Index i = 0; i < ego.rows(); ++i) {
    for (Index j = 0; j < ego.cols(); ++j) {
      potential(i, j) = (ego(i, 0) - ego(0, 0)) + (opponent(i, j) - opponent(i, 0));
      const double other_way = (opponent(0, j) - opponent(0, 0)) + (ego(i, j) - ego(0, j));
      if (std::abs(potential(i, j) - other_way) > allowance) return {};
    }
  }
  potential.array() -= potential.minCoeff();
  return potential;
}

std::vector<GameCell> pareto_equilibria(const Game& game) {
  const Game plain = {game.ego, game.opponent};
  Workspace work;
  work.fit(plain);
  std::vector<bool> undominated(game.rows() * game.columns());
  for (Index j = 0; j < game.columns(); ++j) {
    classify_rows(plain, {j}, Method::kPaper, work);
    work.rows.pareto.for_each([&](Index i) { undominated[i * game.columns() + j] = true; });
  }
  std::vector<GameCell> cells;
  for (Index i = 0; i < game.rows(); ++i) {
    classify_columns(plain, i, work);
    work.columns.pareto.for_each([&](Index j) {
      if (undominated[i * game.columns() + j]) cells.push_back({i, j});
    });
  }
  return cells;
}

/// A player is safest when it plays as if the other wished only to harm it.
std::optional<std::array<MixedSecurity, 2>> mixed_security(const Matrix& ego,
                                                           const Matrix& opponent) {
  if (ego.size() > kMostMixedCells) return std::nullopt;
  const auto own = mixed_equilibrium(ego, -ego), its = mixed_equilibrium(-opponent, opponent);
  if (!own || !its) return std::nullopt;
  return {{{{own->rows, (own->rows.transpose() * ego).maxCoeff()},
            {its->columns, (opponent * its->columns).maxCoeff()}}}};
}

}  // namespace

Matrix weighted_costs(std::span<const Objective> player) {
  Matrix sum = player[0].weight * player[0].costs.matrix();
  for (const Objective& objective : player.subspan(1))
    sum += objective.weight * objective.costs.matrix();
  return sum;
}

Analysis analyze(const Game& game, const Matrix& ego, const Matrix& opponent) {
  return {pure_equilibria(ego, opponent),   security_actions(ego, opponent),
          exact_potential(ego, opponent),   pareto_equilibria(game),
          mixed_equilibrium(ego, opponent), mixed_security(ego, opponent)};
}

}  // namespace vecgame::detail
