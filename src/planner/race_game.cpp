#include "planner/race_game.hpp"

#include <limits>
#include <numeric>

namespace vecgame::detail::planning {
namespace {

// Limits give way from the last to the first when they cannot all be met.
enum OwnObjective : std::size_t {
  kProgress,
  kMargin,
  kNearTermRisk,
  kWayOut,
  kClearance,
  kFirstOfUser
};
enum OpponentObjective : std::size_t { kItsProgress, kItsClearance, kSurprise };

/// Gaps cost nothing once they exceed their limits by this many car widths.
constexpr double kMarginComfort = 0.03;
constexpr double kClearanceComfort = 0.25;

// Progress that is lost beyond the horizon, in shares of it.
/// For not being on the racing line, which brings the car back to it when nothing else matters.
constexpr double kOffLineLoss = 0.01;
/// For leaving the last call's lane, so that the car does not dither between equal ones.
constexpr double kLaneChangeLoss = 0.005;
/// For ending at rest, and in proportion for ending below the racing speed.
constexpr double kSlowExitLoss = 0.3;

/// How many car lengths late a candidate may be with its braking when the horizon ends.
constexpr double kLateBraking = 0.08;

// The opponent's weights, against 1 for a second of progress. What it has been seen to do counts
// for far more than what would suit it, and it is not trusted to care much about the gap.
constexpr double kSurpriseWeight = 20;
constexpr double kItsClearanceWeight = 0.2;

/// Beyond this a user's costs could overflow the solver's sums of squares.
constexpr double kLargestCost = 1e100;

}  // namespace

RaceGame::RaceGame(const Circuit& circuit)
    : circuit_(circuit), rows_(circuit.actions()), by_column_(circuit.actions()) {
  const PlannerSettings& settings = circuit.settings;
  const std::size_t cells = circuit.actions() * circuit.actions();
  const auto limit = [&](double value) { return settings.safety.limits ? value : kNoLimit; };
  own_.add("progress", settings.weights.progress, kNoLimit, cells);
  own_.add("margin", settings.weights.margin, limit(kMarginComfort), cells);
  own_.add("near term", 0, 0, cells);
  own_.add("way out", 0, 0, cells);
  own_.add("clearance", settings.weights.clearance, limit(kClearanceComfort), cells);
  for (const PlannerObjective& objective : settings.objectives) {
    own_.add(objective.name, objective.weight, objective.limit, cells);
  }
  opponent_.add("progress", 1, kNoLimit, cells);
  opponent_.add("clearance", kItsClearanceWeight, kNoLimit, cells);
  opponent_.add("surprise", settings.safety.opponent_check ? kSurpriseWeight : 0, kNoLimit, cells);
  const auto actions = static_cast<Index>(circuit.actions());
  own_.reshape(actions, actions);
  opponent_.reshape(actions, actions);
}

/// In seconds of a flying lap, so that a metre of a slow bend is worth more than one of a straight.
double RaceGame::own_progress(const Candidates& own, std::size_t row,
                              std::size_t last_action) const {
  const Mover& end = own.summary(row).end;
  const double racing = value_at(circuit_.lanes.racing_speeds, circuit_.road.knot(end.place.s));
  const std::size_t lane = row / circuit_.settings.speeds;
  const double loss =
      kSlowExitLoss * std::max(racing - end.speed, 0.0) / (racing + circuit_.car.top_speed / 10) +
      kOffLineLoss * (lane != 0) +
      kLaneChangeLoss * (lane != last_action / circuit_.settings.speeds);
  return racing_time(circuit_.road, circuit_.lanes, end.place.s) -
         loss * circuit_.horizon.duration();
}

/// A candidate that ends too fast for its lane would leave the road beyond the horizon.
double RaceGame::margin_cost(const Candidates& own, std::size_t row) const {
  const Candidates::Summary& summary = own.summary(row);
  const Lane& lane = circuit_.lanes.own[row / circuit_.settings.speeds];
  const double limit = value_at(lane.speeds, circuit_.road.knot(summary.end.place.s));
  const double overrun =
      (summary.end.speed * summary.end.speed - limit * limit) / (2 * circuit_.car.grip);
  const double excess = overrun / circuit_.car.length - kLateBraking;
  const double spare = (summary.margin - circuit_.margin()) / circuit_.car.width;
  return std::max({kMarginComfort - spare, excess > 0 ? kMarginComfort + excess : 0, 0.0});
}

void RaceGame::score_rows(const Candidates& own, const Hazards& hazards) {
  for (std::size_t row = 0; row < own.size(); ++row) {
    const auto i = static_cast<Index>(row);
    own_.costs(kMargin).row(i).setConstant(margin_cost(own, row));
    own_.costs(kNearTermRisk).row(i).setConstant(hazards.near_term(row) / circuit_.car.width);
    own_.costs(kWayOut).row(i).setConstant(hazards.way_out(row) / circuit_.car.width);
  }
}

void RaceGame::score_pairs(const Candidates& own, const OpponentModel& opponent,
                           const Hazards& hazards, std::size_t last_action) {
  const auto columns = static_cast<Index>(opponent.candidates().size());
  for (Index j = 0; j < columns; ++j) {
    by_column_[j] = racing_time(circuit_.road, circuit_.lanes, opponent.candidates()[j].back().s);
  }
  const Eigen::Map<const Eigen::Array<double, 1, Eigen::Dynamic>> its_progress(by_column_.data(),
                                                                               columns);
  const double comfort = circuit_.settings.clearance + kClearanceComfort;
  for (std::size_t row = 0; row < own.size(); ++row) {
    const auto i = static_cast<Index>(row);
    const Eigen::Map<const Eigen::Array<float, 1, Eigen::Dynamic>> gaps(
        hazards.clearances(row).data(), columns);
    own_.costs(kProgress).row(i) = its_progress - own_progress(own, row, last_action);
    own_.costs(kClearance).row(i) =
        (comfort - gaps.cast<double>() * (1 / circuit_.car.width)).max(0.0);
  }
  opponent_.costs(kItsProgress) = -own_.costs(kProgress);
  opponent_.costs(kItsClearance) = own_.costs(kClearance);
  for (Index j = 0; j < columns; ++j) {
    opponent_.costs(kSurprise).col(j).setConstant(opponent.surprise(j));
  }
}

bool RaceGame::score_users(const Candidates& own, const OpponentModel& opponent) {
  std::size_t k = kFirstOfUser;
  for (const PlannerObjective& objective : circuit_.settings.objectives) {
    Eigen::Map<Matrix> costs = own_.costs(k++);
    costs.setZero();
    objective.score(own.trajectories(), opponent.candidates().trajectories(), costs);
    if (!(costs.array().abs() <= kLargestCost).all()) return false;
    // `certified` trades objectives off whatever their weights, unless they tie.
    if (objective.weight == 0 && objective.limit != kNoLimit)
      costs = costs.cwiseMax(objective.limit);
  }
  return true;
}

bool RaceGame::score(const Candidates& own, const OpponentModel& opponent, const Hazards& hazards,
                     std::size_t last_action) {
  const auto rows = static_cast<Index>(own.size());
  const auto columns = static_cast<Index>(opponent.candidates().size());
  own_.reshape(rows, columns);
  opponent_.reshape(rows, columns);
  rows_.resize(own.size());
  std::iota(rows_.begin(), rows_.end(), 0);
  score_rows(own, hazards);
  score_pairs(own, opponent, hazards, last_action);
  return score_users(own, opponent);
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
