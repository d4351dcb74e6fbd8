#include <algorithm>
#include <cmath>

#include "game/certificate.hpp"
#include "game/field_decision.hpp"
#include "game/field_slice.hpp"

namespace vecgame::detail {

namespace {

/// With more tied replies than this to look through, uniqueness is not certified.
constexpr int kMostProfiles = 4096;

/// The costs as played: ego's adjusted first objective, or else its weighted sum.
class EffectiveField {
 public:
  EffectiveField(const FieldGame& game, const FieldResult& result) : game_(game), result_(result) {
    const std::span<const Objective> ego = game.duels[0].ego;
    double own = 0, theirs = 0;
    for (std::size_t k = 0; k < game.duels.size(); ++k) {
      const Game& duel = game.duels[k];
      Matrix &sums = sums_.emplace_back(Matrix::Zero(duel.rows(), duel.columns())),
             &costs = opponents_.emplace_back(sums);
      for (const Objective& each : duel.opponent) costs += each.weight * each.costs.matrix();
      for (std::size_t o = 0; o < ego.size(); ++o) {
        if (!game.takes_max(o)) sums += ego[o].weight * duel.ego[o].costs.matrix();
      }
      if (result.adjusted) sums = duel.ego[0].costs.matrix() + result.adjustments[k];
      own += sums.cwiseAbs().maxCoeff();
      theirs += costs.cwiseAbs().maxCoeff();
    }
    allowance_ = 1e-12 * std::max(own, theirs);
  }

  bool is_security_row(Index row) const {
    const auto worst_case = [&](Index i) {
      return cost([&](auto&& costs, std::size_t) { return costs.row(i).maxCoeff(); });
    };
    const double own = worst_case(row);
    for (Index i = 0; i < sums_[0].rows(); ++i) {
      if (worst_case(i) + allowance_ < own) return false;
    }
    return true;
  }

  bool is_equilibrium(Index row, std::span<const Index> columns) const {
    const auto at = [&](Index i) {
      return cost([&](auto&& costs, std::size_t k) { return costs(i, columns[k]); });
    };
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (!is_best_reply(k, row, columns[k])) return false;
    }
    const double own = at(row);
    if (at(result_.row) + allowance_ < own) return false;  // The likeliest to be better.
    for (Index i = 0; i < sums_[0].rows(); ++i) {
      if (at(i) + allowance_ < own) return false;
    }
    return true;
  }

  /// Tries each way for the opponents after `columns` to reply best.
  bool may_have_another(Index row, std::vector<Index>& columns, int& tried) const {
    const std::size_t k = columns.size();
    if (k == opponents_.size()) {
      return ++tried > kMostProfiles ||
             ((row != result_.row || columns != result_.columns) && is_equilibrium(row, columns));
    }
    const double least = opponents_[k].row(row).minCoeff();
    bool found = false;
    for (Index j = 0; j < opponents_[k].cols() && !found; ++j) {
      columns.push_back(j);
      found = opponents_[k](row, j) <= least + allowance_ && may_have_another(row, columns, tried);
      columns.pop_back();
    }
    return found;
  }

 private:
  bool is_best_reply(std::size_t k, Index row, Index column) const {
    return opponents_[k](row, column) <= opponents_[k].row(row).minCoeff() + allowance_;
  }

  /// `pick` takes one number from each opponent's matrix.
  template <class Pick>
  double cost(Pick pick) const {
    double total = 0;
    for (std::size_t k = 0; k < sums_.size(); ++k) total += pick(sums_[k], k);
    for (std::size_t o = 0; o < game_.combine.size() && !result_.adjusted; ++o) {
      if (!game_.takes_max(o)) continue;
      double most = -kNoLimit;
      for (std::size_t k = 0; k < sums_.size(); ++k)
        most = std::max(most, pick(game_.duels[k].ego[o].costs.matrix(), k));
      total += game_.duels[0].ego[o].weight * most;
    }
    return total;
  }

  const FieldGame& game_;
  const FieldResult& result_;
  std::vector<Matrix> sums_, opponents_;
  double allowance_ = 0;
};

}  // namespace

Certificate certify_field(const FieldGame& game, const FieldResult& result) {
  const FieldSlice slice = slice_of(game, result, 0);
  Certificate certificate = certify(GameView(slice.game), slice.result);
  const EffectiveField effective(game, result);
  certificate.security_policy = effective.is_security_row(result.row);
  certificate.unique_nash = certificate.nash = effective.is_equilibrium(result.row, result.columns);
  std::vector<Index> columns;
  for (Index row = 0; row < game.duels[0].rows() && certificate.unique_nash; ++row) {
    int tried = 0;
    certificate.unique_nash = !effective.may_have_another(row, columns, tried);
  }
  return certificate;
}

}  // namespace vecgame::detail
