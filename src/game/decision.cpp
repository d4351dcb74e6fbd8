#include "game/decision.hpp"

#include <cmath>
#include <numbers>

#include "game/adjustment.hpp"
#include "game/baselines.hpp"
#include "game/certificate.hpp"
#include "game/classify.hpp"
#include "game/joint.hpp"
#include "game/methods.hpp"
#include "game/security.hpp"
#include "game/validate.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

class Decider {
 public:
  Decider(const Game& game, const SolverSettings& settings, Workspace& work, Result* reasons)
      : game_(game),
        settings_(settings),
        work_(work),
        reasons_(reasons),
        opponent_(game.opponent, work.opponent_band) {}

  Choice choose() {
    columns_ = expected_columns(game_, opponent_, work_);
    screen_costs(game_, opponent_.magnitude());
    if (settings_.method == Method::kScalar) return play(weighted_security_row());
    if (settings_.method == Method::kJoint) return choose_jointly();

    classify_rows(game_, columns_, settings_.method, work_);
    if (is_baseline(settings_.method))
      return play(baseline_row(settings_.method, game_.ego, work_));
    find_targets(opponent_, columns_, work_);
    const Choice choice = work_.targets.empty() ? fall_back() : adjust();
    if (reasons_) list_candidates();
    return choice;
  }

 private:
  Choice adjust() {
    Adjuster adjuster(game_.ego.front().costs, opponent_, game_.belief, settings_, work_);
    adjuster.measure(work_.targets, reasons_ == nullptr);
    const Target target = adjuster.least(work_.targets);
    const Index row =
        settings_.method == Method::kPaper ? adjuster.security_row(target) : target.row;
    if (reasons_) {
      adjuster.form_matrices(target, *reasons_);
      list_losses(target, columns_[target.row]);
    }
    return {row,        columns_[row], true, meets_limits(game_, row, columns_[row]),
            target.row, target.norm};
  }

  Choice fall_back() {
    return play(settings_.method == Method::kPaper ? weighted_security_row() : compromise_row());
  }

  Choice choose_jointly() {
    if (has_outlook(game_)) {
      throw InputError(
          "method joint chooses the opponent's column too, so it takes no expect, belief, "
          "limit_risk or keep_worst; use certified");
    }
    if (const auto agreed = least_joint_adjustment(game_, settings_.epsilon, work_, reasons_)) {
      return *agreed;
    }
    classify_rows(game_, columns_, settings_.method, work_);
    const Index row = compromise_row();
    columns_ = {compromise_column(weighted_security_row())};
    return play(row);
  }

  Choice play(Index row) const {
    return {row, columns_[row], false, meets_limits(game_, row, columns_[row])};
  }

  Index weighted_security_row() {
    WeightedSum ego(game_.ego, work_.ego_band);
    return security_row(ego, work_);
  }

  Index compromise_row() {
    WeightedSum ego(game_.ego, work_.ego_band);
    return safest_compromise(work_.rows, [&](Index row) {
      kernels::row_maxima(ego.row(row), nullptr, work_.maxima);
      return work_.maxima[0];
    });
  }

  Index compromise_column(Index row) {
    classify_columns(game_, row, work_);
    security_column(opponent_, work_);
    return safest_compromise(work_.columns, [&](Index column) { return work_.maxima[column]; });
  }

  void list_candidates() {
    reasons_->candidates.reserve(work_.rows.moderate.size());
    auto target = work_.targets.begin();
    work_.rows.moderate.for_each([&](Index row) {
      const bool feasible = target != work_.targets.end() && target->row == row;
      reasons_->candidates.push_back(
          {row, columns_[row], feasible, feasible ? (target++)->norm : 0});
    });
  }

  void list_losses(Target target, Index column) {
    reasons_->losses.reserve(game_.ego.size());
    // The norm says the less of a column, the less likely that is.
    const double weight = game_.belief.empty() ? 1 : work_.column_weight[column];
    for (const Objective& objective : game_.ego) {
      const CostView costs = objective.costs;
      if (!reasons_->losses.empty()) {
        Adjuster(costs, opponent_, game_.belief, settings_, work_).measure({&target, 1});
      }
      const Objective unweighted{costs};
      WeightedSum alone({&unweighted, 1}, work_.ego_band);
      const double loss = costs(target.row, column) - costs(security_row(alone, work_), column);
      reasons_->losses.push_back(
          {loss, weight > 0 ? std::numbers::sqrt2 * target.norm / std::sqrt(weight) : kNoLimit});
    }
  }

  const Game& game_;
  const SolverSettings& settings_;
  Workspace& work_;
  Result* reasons_;
  WeightedSum opponent_;
  Expected columns_;
};

}  // namespace

Choice decide(const Game& game, const SolverSettings& settings, Workspace& work, Result* reasons) {
  screen_layout(game);
  work.fit(game);
  return Decider(game, settings, work, reasons).choose();
}

Result explain(const Game& game, const SolverSettings& settings, Workspace& work) {
  Result result;
  result.method = settings.method;
  static_cast<Choice&>(result) = decide(game, settings, work, &result);

  result.outcome.reserve(game.ego.size());
  for (const Objective& objective : game.ego) {
    result.outcome.push_back(objective.costs(result.row, result.column));
  }
  result.replies = best_replies(game);
  result.at_risk = costs_at_risk({{&game, 1}});
  classify_rows(game, {result.column, result.replies.empty() ? nullptr : result.replies.data()},
                settings.method, work);
  list_rows(work.rows, result);
  result.certificate = certify(game, result);
  return result;
}

}  // namespace vecgame::detail
