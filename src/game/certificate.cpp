#include "game/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "game/methods.hpp"

namespace vecgame::detail {
namespace {

/// One player's costs as played: the first objective plus its adjustment if there is one, and
/// otherwise the weighted sum.
class EffectiveCosts {
 public:
  EffectiveCosts(std::span<const Objective> objectives, const Matrix& adjustment)
      : objectives_(objectives), adjustment_(adjustment) {}

  double operator()(Index row, Index column) const {
    if (adjustment_.size() > 0) return objectives_[0].costs(row, column) + adjustment_(row, column);
    double sum = 0;
    for (const Objective& each : objectives_) sum += each.weight * each.costs(row, column);
    return sum;
  }

 private:
  std::span<const Objective> objectives_;
  const Matrix& adjustment_;
};

class EffectiveGame {
 public:
  EffectiveGame(const Game& game, const Result& result)
      : ego_(game.ego, result.adjustment),
        opponent_(game.opponent, result.opponent_adjustment),
        rows_(game.rows()),
        ego_best_(game.columns(), kNoLimit) {
    double largest = 0;
    for (Index i = 0; i < game.rows(); ++i) {
      RowExtremes row;
      for (Index j = 0; j < game.columns(); ++j) {
        const double ego = ego_(i, j);
        const double opponent = opponent_(i, j);
        row.ego_worst = std::max(row.ego_worst, ego);
        row.opponent_best = std::min(row.opponent_best, opponent);
        ego_best_[j] = std::min(ego_best_[j], ego);
        largest = std::max(largest, std::max(std::abs(ego), std::abs(opponent)));
      }
      rows_[i] = row;
    }
    allowance_ = 1e-12 * largest;
  }

  double allowance() const { return allowance_; }

  bool is_security_row(Index row) const {
    return std::all_of(rows_.begin(), rows_.end(), [&](const RowExtremes& other) {
      return rows_[row].ego_worst <= other.ego_worst + allowance_;
    });
  }

  bool is_equilibrium(Index row, Index column) const {
    return ego_(row, column) <= ego_best_[column] + allowance_ &&
           opponent_(row, column) <= rows_[row].opponent_best + allowance_;
  }

  bool has_equilibrium_besides(Index row, Index column) const {
    for (Index i = 0; i < std::ssize(rows_); ++i) {
      for (Index j = 0; j < std::ssize(ego_best_); ++j) {
        if (is_equilibrium(i, j) && (i != row || j != column)) return true;
      }
    }
    return false;
  }

 private:
  struct RowExtremes {
    double ego_worst = -kNoLimit;
    double opponent_best = kNoLimit;
  };

  EffectiveCosts ego_;
  EffectiveCosts opponent_;
  std::vector<RowExtremes> rows_;
  std::vector<double> ego_best_;
  double allowance_ = 0;
};

bool is_nearer_the_limits(const Game& game, Index rival, const Choice& played) {
  for (const Objective& each : game.ego) {
    const double theirs = std::max(0.0, each.costs(rival, played.column) - each.limit);
    const double ours = std::max(0.0, each.costs(played.row, played.column) - each.limit);
    if (theirs != ours) return theirs < ours;
  }
  return false;
}

bool is_better_all_round(const Game& game, Index rival, const Choice& played) {
  bool better_somewhere = false;
  for (const Objective& each : game.ego) {
    const double theirs = each.costs(rival, played.column);
    const double ours = each.costs(played.row, played.column);
    if (theirs > ours) return false;
    better_somewhere = better_somewhere || theirs < ours;
  }
  return better_somewhere;
}

bool is_pareto_optimal(const Game& game, const Result& result) {
  for (Index rival = 0; rival < game.rows(); ++rival) {
    if (is_better_all_round(game, rival, result)) return false;
    if (!is_as_printed(result.method) && is_nearer_the_limits(game, rival, result)) return false;
  }
  return true;
}

bool avoids_worst_case(const Game& game, const Result& result) {
  return std::all_of(game.ego.begin(), game.ego.end(), [&](const Objective& each) {
    const auto column = each.costs.matrix().col(result.column);
    const double highest = column.maxCoeff();
    return column[result.row] < highest ||
           (!is_as_printed(result.method) && column.minCoeff() == highest);
  });
}

}  // namespace

Certificate certify(const Game& game, const Result& result) {
  const EffectiveGame effective(game, result);
  const bool nash = effective.is_equilibrium(result.row, result.column);
  return {.pareto_optimal = is_pareto_optimal(game, result),
          .avoids_worst_case = avoids_worst_case(game, result),
          .security_policy = effective.is_security_row(result.row),
          .nash = nash,
          .unique_nash = nash && !effective.has_equilibrium_besides(result.row, result.column)};
}

double rounding_allowance(const Game& game, const Result& result) {
  return EffectiveGame(game, result).allowance();
}

}  // namespace vecgame::detail
