#include "planner/race_game.hpp"

#include <numeric>

#include "game/methods.hpp"
#include "game/outlook.hpp"
#include "planner/critics.hpp"
#include "planner/keep_outs.hpp"

namespace vecgame::detail::planning {
namespace {

enum OpponentObjective : std::size_t { kItsProgress, kItsClearance, kSurprise };

// The opponent's weights, against 1 for a second of progress. An answer's surprise is minus the
// logarithm of the belief in it. So a car does what it is likely to, unless a candidate makes
// another answer much better for it, and it is not trusted to care much about the gap.
constexpr double kSurpriseWeight = 1;
constexpr double kItsClearanceWeight = 0.2;

/// Beyond this a user's costs could overflow the solver's sums of squares.
constexpr double kLargestCost = 1e100;

}  // namespace

RaceGame::RaceGame(const Setup& setup)
    : setup_(setup),
      critics_(critics_of(setup.settings)),
      its_critics_{progress_critic(setup.settings), clearance_critic(setup.settings)},
      own_points_(setup, setup.judged, setup.actions()),
      its_points_(setup, setup.judged, kHypotheses),
      tables_(Traffic::kCapacity),
      rows_(setup.actions()),
      kept_(setup.actions()),
      its_progress_(kHypotheses),
      gaps_(setup.actions() * kHypotheses) {
  const std::size_t cells = gaps_.size();
  for (const Critic& critic : critics_) {
    combine_.push_back(combine_.empty() ? Combine::kSum : critic.combine);
    limits_a_sum_ |= combine_.back() == Combine::kSum && critic.limit != kNoLimit;
  }
  for (auto& [own, opponent, belief] : tables_) {
    for (const Critic& critic : critics_) own.add(critic.name, critic.weight, critic.limit, cells);
    opponent.add("progress", 1, kNoLimit, cells);
    opponent.add("clearance", kItsClearanceWeight, kNoLimit, cells);
    opponent.add("surprise", kSurpriseWeight, kNoLimit, cells);
    for (CostTable* table : {&own, &opponent})
      table->reshape(std::ssize(rows_), std::ssize(its_progress_));
  }
  duels_.reserve(tables_.size());
  admitted_.reserve(std::ssize(rows_));
  view_tables(1);
}

void RaceGame::view_tables(std::size_t count) {
  const PlannerSettings& settings = setup_.settings;
  // `paper` is given only the rows within the limits, and must not rule out the worst of those.
  const bool keep_worst =
      (settings.game.keep_worst && !setup_.has_user_critics()) || settings.method == Method::kPaper;
  duels_.clear();
  for (const Tables& each : std::span(tables_).first(count)) {
    Game& duel = duels_.emplace_back(Game{each.own.objectives(), each.opponent.objectives()});
    if (settings.method == Method::kJoint) continue;
    duel.expect = settings.game.best_reply ? kBestReply : kSecurityColumn;
    if (duel.columns() == kAnswers) duel.belief = each.belief;
    duel.limit_risk = settings.game.limit_risk;
    duel.keep_worst = keep_worst;
  }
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
      for (Index i = 0; i < rows; ++i) gaps_[i * its.size() + j] = risk.meeting(car, i).gaps[j];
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
    if (!score_own(context, tables.own)) return false;
    score_opponent(context, tables.opponent);
    // Critics score where the car may go, and a row's side makes answers of that.
    for (Index i = 0; i < rows && its.size() == kAnswers; ++i) {
      if (hypothesis_of(kYields, risk.meeting(car, i).on_left) == kYields) continue;
      for (CostTable* table : {&tables.own, &tables.opponent}) table->exchange(i, kYields, kBlocks);
    }
    for (int j = 0; j < its.size(); ++j)
      tables.opponent.costs(kSurprise).col(j).setConstant(-std::log(thing.belief[j]));
    // The risk of a sum takes every combination of the cars' answers, which is too slow.
    tables.belief = limits_a_sum_ && cars > 1 ? Chances{1} : thing.belief;
  }
  view_tables(cars);
  kept_.clear();
  for (Index row = 0; row < rows; ++row) {
    if (!risk.banned(row)) kept_.push_back(row);
  }
  if (kept_.size() < rows_.size()) drop_the_rest();
  return true;
}

Fault RaceGame::users_fault(std::size_t candidate) const {
  const Index row = std::ranges::find(rows_, static_cast<Index>(candidate)) - rows_.begin();
  const std::span<const Objective> objectives = own().objectives();
  if (!setup_.has_user_critics() || row == std::ssize(rows_)) return {};
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    const double cost = objectives[k].costs(row, kExpected), limit = objectives[k].limit;
    if (cost > limit) return {Fault::kUsers, cost, limit, critics_[k].name};
  }
  return {};
}

bool RaceGame::screen_rows() {
  const RiskTest test(game());
  admitted_.fill(std::ssize(rows_));
  test.apply_limits(admitted_);
  kept_.clear();
  admitted_.for_each([&](Index row) { kept_.push_back(row); });
  const bool limits_met = test.meets_limits(kept_.front());
  drop_the_rest();
  return limits_met;
}

void RaceGame::drop_the_rest() {
  for (Tables& each : std::span(tables_).first(duels_.size())) {
    each.own.keep_rows(kept_);
    each.opponent.keep_rows(kept_);
  }
  for (Index& row : kept_) row = rows_[row];
  rows_.swap(kept_);
  view_tables(duels_.size());
}

}  // namespace vecgame::detail::planning
