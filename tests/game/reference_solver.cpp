#include "game/reference_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace vecgame::test {
namespace {

using Rows = std::vector<Index>;
using detail::NamedGame;
using detail::NamedPlayer;

bool holds(const Rows& rows, Index row) { return std::count(rows.begin(), rows.end(), row) > 0; }

Index safest(const Matrix& costs, Rows among = {}, double allowance = 0) {
  if (among.empty()) {
    among.resize(costs.rows());
    std::iota(among.begin(), among.end(), 0);
  }
  double least = kNoLimit;
  for (const Index row : among) least = std::min(least, costs.row(row).maxCoeff());
  return *std::find_if(among.begin(), among.end(),
                       [&](Index row) { return costs.row(row).maxCoeff() <= least + allowance; });
}

/// Fills in only the four sets.
Result sets_in(const NamedPlayer& player, Index column, bool as_printed) {
  const Index rows = player.objectives[0].costs.rows();
  std::vector<std::vector<double>> costs(rows), excesses(rows);
  std::vector<bool> worst(rows);
  for (const auto& objective : player.objectives) {
    const Eigen::VectorXd line = objective.costs.col(column);
    const double high = line.maxCoeff();
    const bool counts = as_printed || line.minCoeff() < high;
    for (Index i = 0; i < rows; ++i) {
      costs[i].push_back(line[i]);
      excesses[i].push_back(as_printed ? 0 : std::max(0.0, line[i] - objective.limit));
      if (counts && line[i] == high) worst[i] = true;
    }
  }
  Result sets;
  const auto nearest = *std::min_element(excesses.begin(), excesses.end());
  for (Index i = 0; i < rows; ++i) {
    if (excesses[i] == nearest) sets.admissible.push_back(i);
    if (worst[i]) sets.worst.push_back(i);
  }
  for (const Index i : sets.admissible) {
    const auto beats = [&](Index rival) {
      return costs[rival] != costs[i] && std::equal(costs[rival].begin(), costs[rival].end(),
                                                    costs[i].begin(), std::less_equal<>());
    };
    if (std::any_of(sets.admissible.begin(), sets.admissible.end(), beats)) continue;
    sets.pareto.push_back(i);
    if (!worst[i]) sets.moderate.push_back(i);
  }
  return sets;
}

Index fallback(const NamedPlayer& player, Index column) {
  const Result sets = sets_in(player, column, false);
  return safest(weighted_sum(player), sets.moderate.empty() ? sets.pareto : sets.moderate);
}

double scale_of(const Matrix& a, const Matrix& b) {
  const double largest = std::max(a.cwiseAbs().maxCoeff(), b.cwiseAbs().maxCoeff());
  return largest > 0 ? largest : 1;
}

Matrix columns_centred(const Matrix& costs) { return costs.rowwise() - costs.colwise().mean(); }
Matrix rows_centred(const Matrix& costs) { return costs.colwise() - costs.rowwise().mean(); }

/// The mean of `first` and of the values, largest first, that exceed the running mean.
double fill_level(double first, std::vector<double> values) {
  std::sort(values.rbegin(), values.rend());
  double total = first;
  double count = 1;
  for (const double value : values) {
    if (value <= total / count) break;
    total += value;
    count += 1;
  }
  return total / count;
}

Matrix least_potential(const Matrix& a, const Matrix& c2, Index r, Index c, Method method) {
  const double epsilon = 1e-9 * scale_of(a, c2);
  const Eigen::VectorXd means = (c2 - a).rowwise().mean();
  Eigen::VectorXd u = means.array() - c2(r, c);
  std::vector<double> bounds;
  for (Index i = 0; i < a.rows(); ++i) {
    if (i == r) continue;
    u[i] = method == Method::kPaper ? means[i] + epsilon - c2.row(i).minCoeff()
                                    : u[i] + epsilon + (c2.row(r) - c2.row(i)).maxCoeff();
    bounds.push_back(u[i]);
  }
  const double level = fill_level(u[r], bounds);
  for (Index i = 0; i < a.rows(); ++i) u[i] = i == r ? u[i] : std::max(u[i], level);
  return c2.colwise() + (u - means);
}

/// Projected gradient on the whole potential.
Matrix least_joint_potential(const Matrix& a, const Matrix& a2, Index r, Index c) {
  const double epsilon = 1e-9 * scale_of(a, a2);
  Matrix phi = Matrix::Zero(a.rows(), a.cols());
  for (int step = 0; step < 30; ++step) {
    phi -= 2.0 / 3 * (columns_centred(phi - a) + rows_centred(phi - a2));
    std::vector<double> depths;
    for (Index cell = 0; cell < phi.size(); ++cell) {
      if (cell != r * phi.cols() + c) depths.push_back(epsilon - phi.data()[cell]);
    }
    phi = (phi.array() + fill_level(-phi(r, c), depths)).max(epsilon);
    phi(r, c) = 0;
  }
  return phi;
}

void take_least_candidate(Result& result, double scale) {
  double least = kNoLimit;
  for (const Candidate& each : result.candidates) {
    if (each.feasible) least = std::min(least, each.norm);
  }
  for (const Candidate& each : result.candidates) {
    if (!each.feasible || each.norm > least + 1e-12 * std::max(least, scale)) continue;
    static_cast<Choice&>(result) = {each.row, each.column, true, false, each.row, each.norm};
    return;
  }
}

bool within_limits(const NamedPlayer& ego, Index row, Index column) {
  return std::all_of(ego.objectives.begin(), ego.objectives.end(),
                     [&](const auto& each) { return each.costs(row, column) <= each.limit; });
}

void solve_alone(const NamedGame& game, Method method, Result& result) {
  const Matrix& a = game.ego.objectives[0].costs;
  const Matrix c2 = weighted_sum(game.opponent);
  const Index c = result.column;
  for (const Index r : sets_in(game.ego, c, method == Method::kPaper).moderate) {
    const double low = c2.row(r).minCoeff();
    const bool feasible = c2(r, c) - low <= 1e-12 * std::max(std::abs(c2(r, c)), std::abs(low));
    const double norm =
        feasible ? columns_centred(least_potential(a, c2, r, c, method) - a).norm() : 0;
    result.candidates.push_back({r, c, feasible, norm});
  }
  if (method == Method::kCertified) result.row = fallback(game.ego, c);
  take_least_candidate(result, scale_of(a, c2));
  if (!result.adjusted) return;

  const Index r = result.target_row;
  result.potential = least_potential(a, c2, r, c, method);
  result.adjustment = columns_centred(result.potential - a);
  result.row = safest(a + result.adjustment, {}, 1e-13 * scale_of(a, c2));
  for (const auto& objective : game.ego.objectives) {
    const Matrix& costs = objective.costs;
    const double norm = columns_centred(least_potential(costs, c2, r, c, method) - costs).norm();
    result.losses.push_back({costs(r, c) - costs(safest(costs), c), std::sqrt(2.0) * norm});
  }
}

void solve_jointly(const NamedGame& game, Result& result) {
  const Matrix& a = game.ego.objectives[0].costs;
  const Matrix& a2 = game.opponent.objectives[0].costs;
  NamedPlayer opponent = game.opponent;
  for (auto& objective : opponent.objectives) objective.costs.transposeInPlace();

  auto& cells = result.candidates;
  for (Index r = 0; r < a.rows(); ++r) {
    for (const Index c : sets_in(opponent, r, false).moderate) {
      if (holds(sets_in(game.ego, c, false).moderate, r)) cells.push_back({r, c, true});
    }
  }
  const auto over = [&](const Candidate& cell) {
    return !within_limits(game.ego, cell.row, cell.column);
  };
  if (!std::all_of(cells.begin(), cells.end(), over)) std::erase_if(cells, over);

  const auto adjust = [&](Index r, Index c, Result& into) {
    into.potential = least_joint_potential(a, a2, r, c);
    into.adjustment = columns_centred(into.potential - a);
    into.opponent_adjustment = rows_centred(into.potential - a2);
    return std::hypot(into.adjustment.norm(), into.opponent_adjustment.norm());
  };
  for (Candidate& cell : cells) cell.norm = adjust(cell.row, cell.column, result);
  const Index column = fallback(opponent, result.row);
  result.row = fallback(game.ego, result.column);
  result.column = column;
  take_least_candidate(result, scale_of(a, a2));
  if (result.adjusted) adjust(result.row, result.column, result);
}

}  // namespace

Matrix weighted_sum(const NamedPlayer& player) {
  Matrix sum = 0 * player.objectives[0].costs;
  for (const auto& objective : player.objectives) sum += objective.weight * objective.costs;
  return sum;
}

Result reference_solve(const NamedGame& game, Method method) {
  Result result;
  result.row = safest(weighted_sum(game.ego));
  result.column = safest(weighted_sum(game.opponent).transpose());
  if (method == Method::kJoint) solve_jointly(game, result);
  if (method == Method::kPaper || method == Method::kCertified) solve_alone(game, method, result);

  result.limits_met = within_limits(game.ego, result.row, result.column);
  const Result sets =
      sets_in(game.ego, result.column, method == Method::kScalar || method == Method::kPaper);
  result.admissible = sets.admissible;
  result.pareto = sets.pareto;
  result.worst = sets.worst;
  result.moderate = sets.moderate;
  return result;
}

}  // namespace vecgame::test
