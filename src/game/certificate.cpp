#include "game/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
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

/// Negative if the rival is nearer to the limits than the row played, and positive if further.
double excess_over_played(const Game& game, Index rival, const Result& played) {
  for (std::size_t k = 0; k < game.ego.size(); ++k) {
    const auto excess = [&](Index row) {
      return std::max(0.0, limited_cost(played, k, game.ego[k].costs, row) - game.ego[k].limit);
    };
    if (excess(rival) != excess(played.row)) return excess(rival) - excess(played.row);
  }
  return 0;
}

bool is_better_all_round(const Game& game, Index rival, const Result& played) {
  bool better_somewhere = false;
  for (const Objective& each : game.ego) {
    const double theirs = judged_cost(played, each.costs, rival);
    const double ours = judged_cost(played, each.costs, played.row);
    if (theirs > ours) return false;
    better_somewhere = better_somewhere || theirs < ours;
  }
  return better_somewhere;
}

bool is_pareto_optimal(const Game& game, const Result& result) {
  for (Index rival = 0; rival < game.rows(); ++rival) {
    const double excess =
        is_as_printed(result.method) ? 0 : excess_over_played(game, rival, result);
    if (excess < 0 || (excess == 0 && is_better_all_round(game, rival, result))) return false;
  }
  return true;
}

bool avoids_worst_case(const Game& game, const Result& result) {
  return std::all_of(game.ego.begin(), game.ego.end(), [&](const Objective& each) {
    double lowest = kNoLimit, highest = -kNoLimit;
    for (Index row = 0; row < game.rows(); ++row) {
      const double cost = judged_cost(result, each.costs, row);
      lowest = std::min(lowest, cost), highest = std::max(highest, cost);
    }
    return judged_cost(result, each.costs, result.row) < highest ||
           (!is_as_printed(result.method) && lowest == highest);
  });
}

/// Each cost that a row may come to, from the highest, with its probability.
std::vector<std::pair<double, double>> cost_distribution(const FieldGame& game,
                                                         std::size_t objective, Index row) {
  const bool most = game.takes_max(objective);
  std::vector<std::pair<double, double>> all = {{most ? -kNoLimit : 0, 1}}, next;
  for (const Game& duel : game.duels) {
    const double total = duel.belief.empty()
                             ? static_cast<double>(duel.columns())
                             : std::accumulate(duel.belief.begin(), duel.belief.end(), 0.0);
    next.clear();
    for (const auto& [cost, chance] : all) {
      for (Index j = 0; j < duel.columns(); ++j) {
        if (!duel.belief.empty() && duel.belief[j] == 0) continue;
        const double part = duel.ego[objective].costs(row, j);
        next.emplace_back(most ? std::max(cost, part) : cost + part,
                          chance * (duel.belief.empty() ? 1 : duel.belief[j]) / total);
      }
    }
    std::ranges::sort(next, std::greater());
    all.clear();
    for (const auto& [cost, chance] : next) {
      if (all.empty() || all.back().first != cost) all.emplace_back(cost, 0);
      all.back().second += chance;
    }
  }
  return all;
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

std::vector<Index> best_replies(const Game& game) {
  const Matrix none;
  const EffectiveCosts opponent(game.opponent, none);
  std::vector<Index> replies(game.expect == kBestReply ? game.rows() : 0);
  for (Index i = 0; i < std::ssize(replies); ++i) {
    for (Index j = 1; j < game.columns(); ++j) {
      if (opponent(i, j) < opponent(i, replies[i])) replies[i] = j;
    }
  }
  return replies;
}

Matrix costs_at_risk(const FieldGame& game) {
  const Game& first = game.duels[0];
  if (!first.limit_risk) return {};
  Matrix levels = Matrix::Zero(first.rows(), std::ssize(first.ego));
  for (Index k = 0; k < levels.cols(); ++k) {
    for (Index i = 0; i < levels.rows() && first.ego[k].limit != kNoLimit; ++i) {
      double above = 0;
      for (const auto& [cost, chance] : cost_distribution(game, k, i)) {
        if (above <= *first.limit_risk + 1e-12) levels(i, k) = cost;
        above += chance;
      }
    }
  }
  return levels;
}

double rounding_allowance(const Game& game, const Result& result) {
  return EffectiveGame(game, result).allowance();
}

}  // namespace vecgame::detail
