#include "game/validate.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "vecgame/error.hpp"

namespace vecgame {
namespace {

constexpr double kLargestEpsilon = 1e290;
/// Thirds may be written as 0.333.
constexpr double kBeliefRounding = 1.5e-3;

std::string number_text(double value) {
  if (std::isnan(value)) return "NaN";
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

std::string shape_text(CostView costs) {
  return std::to_string(costs.rows()) + " x " + std::to_string(costs.columns());
}

/// An objective, named as a game file would name it.
struct ObjectivePlace {
  const char* player;
  std::size_t index;

  [[noreturn]] void refuse(const std::string& field, const std::string& cause) const {
    throw InputError(std::string(player) + ".objectives[" + std::to_string(index) + "]." + field +
                     ": " + cause);
  }
};

void check_shape(CostView costs, CostView first, const ObjectivePlace& place) {
  if (costs.rows() <= 0 || costs.columns() <= 0 || costs.data() == nullptr) {
    place.refuse("costs", "the matrix is empty; each player needs at least one action");
  }
  if (costs.rows() != first.rows() || costs.columns() != first.columns()) {
    const bool transposed = costs.rows() == first.columns() && costs.columns() == first.rows();
    place.refuse("costs", "the shape is " + shape_text(costs) + ", but ego's first objective is " +
                              shape_text(first) +
                              (transposed ? "; both players' rows are ego's actions" : ""));
  }
}

void check_weight_and_limit(const Objective& objective, bool ego, const ObjectivePlace& place) {
  if (objective.weight < 0) {
    place.refuse("weight", number_text(objective.weight) + " is negative; a weight is 0 or more");
  }
  if (!std::isfinite(objective.weight)) {
    place.refuse("weight", number_text(objective.weight) + " is not a finite number");
  }
  if (!ego && objective.limit != kNoLimit) {
    place.refuse("limit", "only ego's objectives can have a limit");
  }
  if (!(objective.limit > -kNoLimit)) {
    place.refuse("limit", number_text(objective.limit) + " is not a finite number");
  }
}

std::string fault_of(double cost, double weight, double largest) {
  if (std::isnan(cost)) return "the cost is NaN; every cost must be a finite number";
  if (std::isinf(cost)) {
    return "the cost is infinite; to rule an outcome out, give it a finite cost above the "
           "objective's \"limit\"";
  }
  const std::string weighted =
      std::abs(cost) > largest ? "" : " times the weight " + number_text(weight);
  return number_text(cost) + weighted + " is so large that sums would overflow; use larger units";
}

void check_costs(const Objective& objective, double largest, const ObjectivePlace& place) {
  const double allowed = largest / std::max(objective.weight, 1.0);
  for (Index i = 0; i < objective.costs.rows(); ++i) {
    for (Index j = 0; j < objective.costs.columns(); ++j) {
      const double cost = objective.costs(i, j);
      if (std::abs(cost) <= allowed) continue;
      place.refuse("costs[" + std::to_string(i) + "][" + std::to_string(j) + "]",
                   fault_of(cost, objective.weight, largest));
    }
  }
}

void check_player(const Game& game, bool ego) {
  const std::span<const Objective> objectives = ego ? game.ego : game.opponent;
  for (std::size_t k = 0; k < objectives.size(); ++k) {
    const ObjectivePlace place{ego ? "ego" : "opponent", k};
    check_shape(objectives[k].costs, game.ego.front().costs, place);
    check_weight_and_limit(objectives[k], ego, place);
    // No sum has more terms than this, and none of its terms exceeds a few weighted costs.
    const auto terms = static_cast<double>(game.rows() * game.columns() * std::ssize(objectives));
    check_costs(objectives[k], std::numeric_limits<double>::max() / (32 * terms), place);
  }
}

}  // namespace

void validate(const Game& game) {
  if (game.ego.empty()) throw InputError("ego.objectives: ego needs at least one objective");
  if (game.opponent.empty()) {
    throw InputError("opponent.objectives: the opponent needs at least one objective");
  }
  check_player(game, true);
  check_player(game, false);
  detail::validate_outlook(game);
}

void detail::validate_outlook(const Game& game) {
  if (game.expect < kBestReply || game.expect >= game.columns()) {
    throw InputError("expect: there is no column " + std::to_string(game.expect) +
                     "; they run from 0 to " + std::to_string(game.columns() - 1));
  }
  if (game.limit_risk && !(*game.limit_risk >= 0 && *game.limit_risk < 1)) {
    throw InputError("limit_risk: must be a probability from 0 to below 1, not " +
                     number_text(*game.limit_risk));
  }
  if (game.belief.empty()) return;
  if (std::ssize(game.belief) != game.columns()) {
    throw InputError("belief: needs a probability for each of the opponent's actions: " +
                     std::to_string(game.columns()) + ", not " +
                     std::to_string(game.belief.size()));
  }
  double sum = 0;
  for (std::size_t j = 0; j < game.belief.size(); ++j) {
    if (!(game.belief[j] >= 0 && game.belief[j] <= 1 + kBeliefRounding)) {
      throw InputError("belief[" + std::to_string(j) + "]: " + number_text(game.belief[j]) +
                       " is not a probability from 0 to 1");
    }
    sum += game.belief[j];
  }
  if (std::abs(sum - 1) > kBeliefRounding) {
    throw InputError("belief: the probabilities add up to " +
                     number_text(std::round(sum * 1e9) / 1e9) + ", not 1");
  }
}

void detail::validate_settings(const SolverSettings& settings) {
  if (name_of(settings.method).empty()) throw InputError("method: there is no such method");
  if (!settings.epsilon) return;
  const double epsilon = *settings.epsilon;
  if (!(epsilon > 0 && epsilon <= kLargestEpsilon)) {
    throw InputError("epsilon: must be above 0 and at most " + number_text(kLargestEpsilon) +
                     ", not " + number_text(epsilon));
  }
}

}  // namespace vecgame
