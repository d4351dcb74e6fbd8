#include "game/field_decision.hpp"

#include <array>
#include <cmath>
#include <string>

#include "game/baselines.hpp"
#include "game/certificate.hpp"
#include "game/classify.hpp"
#include "game/methods.hpp"
#include "game/security.hpp"
#include "game/survey.hpp"
#include "game/validate.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {

namespace {

class FieldDecider {
 public:
  FieldDecider(const FieldGame& game, const SolverSettings& settings, Workspace& work,
               FieldChoice& choice)
      : game_(game),
        ego_(game.duels[0].ego),
        rows_(game.duels[0].rows()),
        settings_(settings),
        work_(work),
        choice_(choice) {}

  void choose(FieldResult* reasons) {
    gather_outcomes();
    classify_outcomes(game_, settings_.method, work_);
    static_cast<Choice&>(choice_) = {};
    if (settings_.method == Method::kCertified) adjust(reasons);
    if (is_baseline(settings_.method)) choice_.row = baseline_row(settings_.method, ego_, work_);
    if (settings_.method == Method::kScalar) {
      for (Index i = 0; i < rows_; ++i) work_.maxima[i] = worst_case(i);
      choice_.row = first_least(work_.maxima, rows_);
    }
    if (choice_.row < 0)
      choice_.row = safest_compromise(work_.rows, [&](Index row) { return worst_case(row); });
    for (std::size_t k = 0; k < game_.duels.size(); ++k)
      choice_.columns[k] = column_of(k, choice_.row);
    choice_.column = choice_.columns[0];
    choice_.limits_met = meets_limits(choice_.row);
  }

 private:
  double* outcomes(std::size_t objective) const {
    return work_.outcomes + objective * work_.stride;
  }
  WeightedSum costs_of(const Game& duel) const { return {duel.opponent, work_.opponent_band}; }

  Index column_of(std::size_t k, Index row) const {
    const Game& duel = game_.duels[k];
    if (duel.expect != kBestReply) return choice_.columns[k];
    return first_least(costs_of(duel).row(row).costs, duel.columns());
  }

  bool meets_limits(Index row) const {
    if (game_.duels[0].limit_risk) return RiskTest(game_).meets_limits(row);
    bool met = true;
    for (std::size_t o = 0; o < ego_.size(); ++o) met &= outcomes(o)[row] <= ego_[o].limit;
    return met;
  }

  void gather_outcomes() {
    choice_.columns.clear();
    for (const Game& duel : game_.duels) {
      WeightedSum opponent = costs_of(duel);
      const Expected columns = expected_columns(duel, opponent, work_);
      choice_.columns.push_back(columns.column);
      screen_costs(duel, opponent.magnitude());
      const bool first = choice_.columns.size() == 1;
      for (std::size_t o = 0; o < ego_.size(); ++o) {
        double* const combined = outcomes(o);
        const bool most = game_.takes_max(o);
        for (Index i = 0; i < rows_; ++i) {
          const double part = duel.ego[o].costs(i, columns[i]);
          combined[i] = first ? part : most ? std::max(combined[i], part) : combined[i] + part;
        }
      }
    }
  }

  /// The sums' worst case separates by opponent. Each maximum adds its own, for an upper bound.
  double worst_case(Index row) const {
    double total = 0;
    for (const Game& duel : game_.duels) {
      double worst = -kNoLimit;
      for (Index j = 0; j < duel.columns(); ++j) {
        double sum = 0;
        for (std::size_t o = 0; o < ego_.size(); ++o)
          sum += game_.takes_max(o) ? 0 : ego_[o].weight * duel.ego[o].costs(row, j);
        worst = std::max(worst, sum);
      }
      total += worst;
    }
    for (std::size_t o = 0; o < ego_.size(); ++o) {
      if (!game_.takes_max(o)) continue;
      double worst = -kNoLimit;
      for (const Game& duel : game_.duels)
        worst = std::max(worst, duel.ego[o].costs.matrix().row(row).maxCoeff());
      total += ego_[o].weight * worst;
    }
    return total;
  }

  void adjust(FieldResult* reasons) {
    std::vector<Target>& targets = work_.targets;
    targets.clear();
    work_.rows.moderate.for_each([&](Index row) { targets.push_back({row}); });
    if (!targets.empty()) survey_all();
    for (std::size_t first = 0; first < targets.size(); first += kBatch) {
      project(
          std::span(targets).subspan(first, std::min<std::size_t>(targets.size() - first, kBatch)));
    }
    if (reasons) list_candidates(*reasons);
    if (targets.empty()) return;
    const double tied = whole_.tied_with(std::ranges::min(targets, {}, &Target::norm).norm);
    Target target =
        *std::ranges::find_if(targets, [&](const Target& each) { return each.norm <= tied; });
    choice_.adjusted = true;
    choice_.row = choice_.target_row = target.row;
    choice_.adjustment_norm = target.norm * root_of_columns_;
    if (reasons) form_matrices(target, *reasons);
  }

  /// Sums what all targets share into `whole_` and `row_shift`, and drops those that are not
  /// feasible. Norms here are those of one column of the table, which keeps them in range.
  void survey_all() {
    std::array<Survey, kMaxOpponents> surveys;
    double own = 0, theirs = 0;
    std::fill_n(work_.row_shift, rows_, 0.0);
    for (std::size_t k = 0; k < game_.duels.size(); ++k) {
      const Game& duel = game_.duels[k];
      WeightedSum opponent = costs_of(duel);
      surveys[k] = survey(duel.ego[0].costs, opponent, settings_.epsilon, work_, duel.belief);
      for (Index i = 0; i < rows_; ++i) work_.row_shift[i] += work_.row_mean[i];
      std::erase_if(work_.targets, [&](const Target& target) {
        if (duel.expect == kBestReply) return false;
        const double cost = opponent.row(target.row).costs[choice_.columns[k]],
                     least = work_.row_least[target.row];
        return cost - least > kTie * std::max(std::abs(cost), std::abs(least));
      });
      double largest = 0;
      opponent.for_each_band([&](const Band& band) {
        largest = std::max(largest,
                           Matrix::Map(band.costs, band.rows, band.columns).cwiseAbs().maxCoeff());
      });
      theirs += largest;
      own += duel.ego[0].costs.matrix().cwiseAbs().maxCoeff();
      root_of_columns_ *= std::sqrt(static_cast<double>(duel.columns()));
    }
    whole_ = scales_for(std::max(own, theirs), settings_.epsilon);
    for (std::size_t k = 0; k < game_.duels.size(); ++k) {
      const double root = std::sqrt(surveys[k].residual) / surveys[k].unit * whole_.unit;
      whole_.residual += root * root / static_cast<double>(game_.duels[k].columns());
    }
  }

  /// Leaves each target's floors in its lane of `bounds`.
  void project(std::span<Target> targets) {
    batch_.count = std::ssize(targets);
    std::fill_n(work_.bounds, rows_ * kBatch, 0.0);
    for (const Game& duel : game_.duels) {
      WeightedSum opponent = costs_of(duel);
      for (Index t = 0; t < batch_.count; ++t) {
        const double* const target = opponent.lasting_row(targets[t].row, work_.origin);
        opponent.for_each_band([&](const Band& band) {
          kernels::greatest_leads(band, target, work_.target_rows + band.first_row * kBatch);
        });
        for (Index i = 0; i < rows_; ++i)
          work_.bounds[i * kBatch + t] += work_.target_rows[i * kBatch];
      }
    }
    for (Index t = 0; t < kBatch; ++t) {
      const Index row = targets[std::min(t, batch_.count - 1)].row;
      batch_.target_row[t] = static_cast<double>(row);
      batch_.target_mean[t] = work_.row_shift[row];
    }
    kernels::water_fill(work_.row_shift, rows_, whole_.epsilon, whole_.unit, work_.bounds, batch_);
    for (Index t = 0; t < batch_.count; ++t)
      targets[t].norm = std::sqrt(whole_.residual + batch_.spread[t]) / whole_.unit;
  }

  void list_candidates(FieldResult& result) const {
    auto target = work_.targets.begin();
    work_.rows.moderate.for_each([&](Index row) {
      const bool feasible = target != work_.targets.end() && target->row == row;
      result.candidates.push_back(
          {row, column_of(0, row), feasible, feasible ? (target++)->norm * root_of_columns_ : 0});
    });
  }

  /// What depends on the row alone is shared equally among the opponents' matrices.
  void form_matrices(Target target, FieldResult& result) {
    project({&target, 1});
    result.epsilon = whole_.epsilon;
    const double level = batch_.level[0], share = 1 / static_cast<double>(game_.duels.size());
    for (std::size_t k = 0; k < game_.duels.size(); ++k) {
      const CostView own = game_.duels[k].ego[0].costs;
      const Index column = column_of(k, target.row);
      WeightedSum opponent = costs_of(game_.duels[k]);
      survey(own, opponent, settings_.epsilon, work_, game_.duels[k].belief);
      Matrix& adjustment = result.adjustments.emplace_back(rows_, own.columns());
      Matrix& potential = result.potentials.emplace_back(rows_, own.columns());
      const double played = opponent.row(target.row).costs[column];
      for (Index i = 0; i < rows_; ++i) {
        const double* const costs = opponent.row(i).costs;
        const double offset = i == target.row ? 0 : std::max(work_.bounds[i * kBatch], level);
        for (Index j = 0; j < own.columns(); ++j) {
          adjustment(i, j) = (costs[j] - own(i, j) - work_.row_mean[i] - work_.column_effect[j]) +
                             share * (offset - level);
          potential(i, j) = (costs[j] - played) +
                            share * (offset - (work_.row_shift[i] - work_.row_shift[target.row]));
        }
      }
    }
  }

  const FieldGame& game_;
  std::span<const Objective> ego_;
  Index rows_;
  const SolverSettings& settings_;
  Workspace& work_;
  FieldChoice& choice_;
  Survey whole_;
  double root_of_columns_ = 1;
  Projections batch_;
};

}  // namespace

void decide_field(const FieldGame& game, const SolverSettings& settings, Workspace& work,
                  FieldChoice& choice, FieldResult* reasons) {
  if (settings.method == Method::kPaper || settings.method == Method::kJoint) {
    throw InputError("method " + std::string(name_of(settings.method)) +
                     " is for two players, and does not extend to " +
                     std::to_string(game.duels.size()) + " opponents; use certified or scalar");
  }
  for (const Game& duel : game.duels) {
    screen_layout(duel);
    work.fit(duel);
  }
  FieldDecider(game, settings, work, choice).choose(reasons);
}

void explain_field(const FieldGame& game, const SolverSettings& settings, FieldResult& result) {
  Workspace work;
  FieldChoice choice;
  decide_field(game, settings, work, choice, &result);
  static_cast<Choice&>(result) = choice;
  result.method = settings.method;
  result.columns = choice.columns;
  for (Index o = 0; o < std::ssize(game.duels[0].ego); ++o)
    result.outcome.push_back(work.outcomes[o * work.stride + choice.row]);
  result.replies = best_replies(game.duels[0]);
  result.at_risk = costs_at_risk(game);
  list_rows(work.rows, result);
  result.certificate = certify_field(game, result);
}

}  // namespace vecgame::detail
