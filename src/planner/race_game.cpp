#include "planner/race_game.hpp"

#include <limits>
#include <numeric>

#include "planner/critics/critics.hpp"

namespace vecgame::detail::planning {
namespace {

enum OpponentObjective : std::size_t { kItsProgress, kItsClearance, kSurprise };

// The opponent's weights, against 1 for a second of progress. What it has been seen to do counts
// for far more than what would suit it, and it is not trusted to care much about the gap.
constexpr double kSurpriseWeight = 20;
constexpr double kItsClearanceWeight = 0.2;

/// Beyond this a user's costs could overflow the solver's sums of squares.
constexpr double kLargestCost = 1e100;

}  // namespace

RaceGame::RaceGame(const Setup& setup)
    : setup_(setup),
      critics_(critics_of(setup.settings)),
      its_critics_{progress_critic(setup.settings), clearance_critic(setup.settings)},
      rows_(setup.actions()),
      its_progress_(Forecast::kNames.size()),
      gaps_(setup.actions() * Forecast::kNames.size()) {
  const PlannerSettings& settings = setup.settings;
  const std::size_t cells = gaps_.size();
  for (const Critic& critic : critics_) own_.add(critic.name, critic.weight, critic.limit, cells);
  opponent_.add("progress", 1, kNoLimit, cells);
  opponent_.add("clearance", kItsClearanceWeight, kNoLimit, cells);
  opponent_.add("surprise", settings.safety.opponent_check ? kSurpriseWeight : 0, kNoLimit, cells);
  const auto actions = static_cast<Index>(setup.actions());
  own_.reshape(actions, std::ssize(its_progress_));
  opponent_.reshape(actions, std::ssize(its_progress_));
}

bool RaceGame::score_own(const ScoringContext& context) {
  for (std::size_t k = 0; k < critics_.size(); ++k) {
    const Critic& critic = critics_[k];
    Eigen::Map<Matrix> costs = own_.costs(k);
    costs.setZero();
    critic.score(context, costs);
    if (!(costs.array().abs() <= kLargestCost).all()) return false;
    // `certified` trades objectives off whatever their weights, unless they tie.
    if (critic.weight == 0 && critic.limit != kNoLimit) costs = costs.cwiseMax(critic.limit);
  }
  return true;
}

void RaceGame::score_opponent(const ScoringContext& context) {
  for (const std::size_t k : {kItsProgress, kItsClearance}) {
    its_critics_[k].score(context, opponent_.costs(k));
  }
  opponent_.costs(kItsProgress) *= -1;
  for (Index j = 0; j < context.opponent.size(); ++j) {
    opponent_.costs(kSurprise).col(j).setConstant(j == Forecast::kExpected ? 0 : 1);
  }
}

bool RaceGame::score(const Scene& scene, Trajectories own, std::span<const Measures> measures,
                     const Traffic& traffic, const Hazards& hazards) {
  const Trajectories its = traffic.foremost().trajectories();
  const Index rows = own.size();
  own_.reshape(rows, its.size());
  opponent_.reshape(rows, its.size());
  rows_.resize(own.size());
  std::iota(rows_.begin(), rows_.end(), 0);
  for (Index i = 0; i < rows; ++i) {
    gaps_[i * its.size()] = kFarApart;
    if (!traffic.near().empty()) std::ranges::copy(hazards.gaps(0, i), &gaps_[i * its.size()]);
  }
  for (Index j = 0; j < its.size(); ++j) {
    its_progress_[j] = racing_time(setup_.road, setup_.lanes, its[j].back().s);
  }
  const ScoringContext context{scene,
                               setup_.car,
                               setup_.settings,
                               own,
                               its,
                               measures,
                               std::span(its_progress_).first(its.size()),
                               {gaps_.data(), rows, its.size()}};
  score_opponent(context);
  return score_own(context);
}

Index RaceGame::security_column() const {
  const Game whole = game();
  Index column = 0;
  double least = std::numeric_limits<double>::infinity();
  for (Index j = 0; j < whole.columns(); ++j) {
    double worst = -std::numeric_limits<double>::infinity();
    for (Index i = 0; i < whole.rows(); ++i) {
      double sum = 0;
      for (const Objective& objective : whole.opponent) {
        sum += objective.weight * objective.costs(i, j);
      }
      worst = std::max(worst, sum);
    }
    if (worst < least) column = j;
    least = std::min(least, worst);
  }
  return column;
}

bool RaceGame::screen_rows() {
  const Index column = security_column();
  bool limits_met = true;
  for (const Objective& objective : own_.in_play()) {
    const auto excess = [&](Index i) {
      return std::max(objective.costs(i, column) - objective.limit, 0.0);
    };
    const double least_excess = excess(std::ranges::min(rows_, {}, excess));
    std::erase_if(rows_, [&](Index i) { return excess(i) > least_excess; });
    limits_met = limits_met && least_excess == 0;
  }
  own_.keep_rows(rows_);
  opponent_.keep_rows(rows_);
  // Under `paper` a constant objective would make every row a worst one.
  own_.drop_constant();
  return limits_met;
}

}  // namespace vecgame::detail::planning
