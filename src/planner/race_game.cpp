#include "planner/race_game.hpp"

#include <numeric>

#include "planner/critics.hpp"
#include "planner/keep_outs.hpp"

namespace vecgame::detail::planning {
namespace {

enum OpponentObjective : std::size_t { kItsProgress, kItsClearance, kSurprise };

// The opponent's weights, against 1 for a second of progress. What it has been seen to do counts
// for far more than what would suit it, and it is not trusted to care much about the gap.
constexpr double kSurpriseWeight = 20;
constexpr double kItsClearanceWeight = 0.2;

/// Beyond this a user's costs could overflow the solver's sums of squares.
constexpr double kLargestCost = 1e100;

Index security_column_of(const Game& duel) {
  Index column = 0;
  double least = kNoLimit;
  for (Index j = 0; j < duel.columns(); ++j) {
    double worst = -kNoLimit;
    for (Index i = 0; i < duel.rows(); ++i) {
      double sum = 0;
      for (const Objective& objective : duel.opponent)
        sum += objective.weight * objective.costs(i, j);
      worst = std::max(worst, sum);
    }
    if (worst < least) column = j;
    least = std::min(least, worst);
  }
  return column;
}

}  // namespace

RaceGame::RaceGame(const Setup& setup)
    : setup_(setup),
      critics_(critics_of(setup.settings)),
      its_critics_{progress_critic(setup.settings), clearance_critic(setup.settings)},
      own_points_(setup, setup.judged, setup.actions()),
      its_points_(setup, setup.judged, kHypotheses),
      tables_(Traffic::kCapacity),
      rows_(setup.actions()),
      its_progress_(kHypotheses),
      gaps_(setup.actions() * kHypotheses) {
  const std::size_t cells = gaps_.size();
  for (const Critic& critic : critics_)
    combine_.push_back(combine_.empty() ? Combine::kSum : critic.combine);
  for (auto& [own, opponent] : tables_) {
    for (const Critic& critic : critics_) own.add(critic.name, critic.weight, critic.limit, cells);
    opponent.add("progress", 1, kNoLimit, cells);
    opponent.add("clearance", kItsClearanceWeight, kNoLimit, cells);
    opponent.add("surprise", kSurpriseWeight, kNoLimit, cells);
    for (CostTable* table : {&own, &opponent})
      table->reshape(std::ssize(rows_), std::ssize(its_progress_));
  }
  duels_.reserve(tables_.size());
  kept_.reserve(rows_.size());
  admitted_.reserve(rows_.size());
  view_tables(1);
}

void RaceGame::view_tables(std::size_t count) {
  duels_.clear();
  for (const Tables& each : std::span(tables_).first(count))
    duels_.push_back({each.own.in_play(), each.opponent.in_play()});
}

bool RaceGame::score_own(const ScoringContext& context, CostTable& table) {
  for (std::size_t k = 0; k < critics_.size(); ++k) {
    const Critic& critic = critics_[k];
    Eigen::Map<Matrix> costs = table.costs(k);
    costs.setZero();
    critic.score(context, costs);
    if (!(costs.cwiseAbs().sum() <= kLargestCost)) return false;
    // `certified` trades objectives off whatever their weights, unless they tie.
    const bool whole = context.cars == 1 || combine_[k] == Combine::kMax;
    if (whole && critic.weight == 0 && critic.limit != kNoLimit)
      costs = costs.cwiseMax(critic.limit);
  }
  return true;
}

void RaceGame::score_opponent(const ScoringContext& context, CostTable& table) {
  for (const std::size_t k : {kItsProgress, kItsClearance})
    its_critics_[k].score(context, table.costs(k));
  table.costs(kItsProgress) *= -static_cast<double>(context.cars);
  table.costs(kSurprise).setOnes();
  table.costs(kSurprise).col(kExpected).setZero();
}

bool RaceGame::score(const Scene& scene, const Window& window, const Candidates& candidates,
                     const Traffic& traffic, const Risk& risk) {
  // The built-in critics read no waypoints.
  const bool writes = setup_.has_user_critics();
  const Index rows = std::ssize(candidates);
  for (Index i = 0; writes && i < rows; ++i) own_points_.write(i, window, candidates[i]);
  rows_.resize(rows);
  std::iota(rows_.begin(), rows_.end(), 0);
  // Two methods do not extend to a field. The other cars still count in their limits.
  const bool alone = traffic.cars() == 0 || setup_.settings.method == Method::kPaper ||
                     setup_.settings.method == Method::kJoint;
  const std::size_t cars = alone ? 1 : traffic.cars();
  for (std::size_t car = 0; car < cars; ++car) {
    const Thing& thing = traffic.opponent(car);
    const Trajectories its = its_points_.first(traffic.hypotheses());
    for (int j = 0; j < its.size(); ++j) {
      if (writes) its_points_.write(j, window, thing.future(j));
      its_progress_[j] = window.time_at(thing.future(j)[window.problem.steps].s);
      for (Index i = 0; i < rows; ++i) gaps_[i * its.size() + j] = risk.gaps(car, i)[j];
    }
    const ScoringContext context{scene,
                                 setup_.car,
                                 setup_.settings,
                                 own_points_.first(rows),
                                 its,
                                 risk.measures(),
                                 std::span(its_progress_).first(its.size()),
                                 {gaps_.data(), rows, its.size()},
                                 cars,
                                 thing.lead * setup_.car.length,
                                 traffic.cars() > 0 && may_block(setup_, thing, window)};
    Tables& tables = tables_[car];
    for (CostTable* table : {&tables.own, &tables.opponent}) table->reshape(rows, its.size());
    score_opponent(context, tables.opponent);
    if (!score_own(context, tables.own)) return false;
  }
  view_tables(cars);
  return true;
}

Fault RaceGame::users_fault(std::size_t candidate) const {
  const Index row = std::ranges::find(rows_, static_cast<Index>(candidate)) - rows_.begin();
  const std::span<const Objective> objectives = own().in_play();
  if (!setup_.has_user_critics() || row == std::ssize(rows_) || objectives.size() < critics_.size())
    return {};
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    const double cost = objectives[k].costs(row, kExpected), limit = objectives[k].limit;
    if (cost > limit) return {Fault::kUsers, cost, limit, critics_[k].name};
  }
  return {};
}

bool RaceGame::screen_rows(bool keep_worst) {
  std::array<Index, Traffic::kCapacity> columns{};
  std::ranges::transform(duels_, columns.begin(), security_column_of);
  const auto outcome = [&](std::size_t k, Index i) {
    double cost = tables_[0].own.costs(k)(i, columns[0]);
    for (std::size_t car = 1; car < duels_.size(); ++car) {
      const double part = tables_[car].own.costs(k)(i, columns[car]);
      cost = combine_[k] == Combine::kMax ? std::max(cost, part) : cost + part;
    }
    return cost;
  };
  kept_.resize(rows_.size());
  std::iota(kept_.begin(), kept_.end(), 0);
  bool limits_met = true;
  for (std::size_t k = 0; k < critics_.size(); ++k) {
    const auto excess = [&](Index i) { return std::max(outcome(k, i) - critics_[k].limit, 0.0); };
    const double least_excess = excess(std::ranges::min(kept_, {}, excess));
    std::erase_if(kept_, [&](Index i) { return excess(i) > least_excess; });
    limits_met = limits_met && least_excess == 0;
  }
  admitted_.clear();
  for (const Index i : kept_) admitted_.push_back(rows_[i]);
  for (std::size_t k = 0; keep_worst && k < critics_.size(); ++k) {
    Index worst = kept_.front();
    for (Index i = 0; i < std::ssize(rows_); ++i)
      worst = outcome(k, i) > outcome(k, worst) ? i : worst;
    if (std::ranges::count(kept_, worst) == 0)
      kept_.insert(std::ranges::lower_bound(kept_, worst), worst);
  }
  for (Tables& each : std::span(tables_).first(duels_.size())) {
    each.own.keep_rows(kept_);
    each.opponent.keep_rows(kept_);
  }
  for (std::size_t i = 0; i < kept_.size(); ++i) rows_[i] = rows_[kept_[i]];
  rows_.resize(kept_.size());
  // Under `paper` an objective that tells no rows apart would make every row a worst one.
  if (setup_.settings.method == Method::kPaper) tables_[0].own.drop_flat(columns[0]);
  view_tables(duels_.size());
  return limits_met;
}

}  // namespace vecgame::detail::planning
