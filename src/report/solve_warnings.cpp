#include <fmt/ranges.h>

#include "game/certificate.hpp"
#include "report/solve_report.hpp"
#include "report/solve_words.hpp"

namespace vecgame::detail {
namespace {

std::string broken_limits_warning(const NamedGame& game, const Result& result) {
  std::vector<std::string> excesses;
  for (std::size_t k = 0; k < game.ego.objectives.size(); ++k) {
    const double limit = game.ego.objectives[k].limit;
    const double cost = limited_cost(result, k, game.ego.objectives[k].costs, result.row);
    if (cost <= limit) continue;
    excesses.push_back(
        fmt::format("{} is {}, over its limit of {}", objective_words(game.ego, k), cost, limit));
  }
  std::string cause = fmt::format("No row meets every limit {}, so ego played one of the nearest.",
                                  game.outlook.limit_risk ? "at this risk" : "in this column");
  if (result.method == Method::kScalar || result.method == Method::kPaper) {
    cause = fmt::format("The {} method ignores limits; certified keeps to them where it can.",
                        name_of(result.method));
  } else if (result.method == Method::kJoint) {
    cause = result.adjusted ? "No cell that is moderate for both players meets every limit."
                            : "Ego judged its limits in the opponent's security column.";
  }
  return fmt::format("A limit is not met: {}. {}", fmt::join(excesses, "; "), cause);
}

std::string several_equilibria_warning(const NamedGame& game, const Result& result) {
  const double allowance = rounding_allowance(GameView(game), result);
  if (result.epsilon <= 2 * allowance) {
    return fmt::format(
        "The margin epsilon, {:g}, is too near the rounding error allowed for these costs, {:.2g}, "
        "for the equilibrium to be certified unique. Use a larger one, or the default.",
        result.epsilon, allowance);
  }
  return "The equilibrium is not unique, because the opponent has several equally good replies to "
         "the row played. Ego plays the same row in all of them.";
}

}  // namespace

std::vector<std::string> solve_warnings(const NamedGame& game, const Result& result) {
  std::vector<std::string> warnings;
  if (!result.limits_met) warnings.push_back(broken_limits_warning(game, result));
  if (result.adjusted && result.row != result.target_row) {
    warnings.push_back(fmt::format(
        "The paper's algorithm aimed at row {} but plays row {}, which the loss bounds do not "
        "cover. The certified method always plays its target.",
        action_words(game.ego, result.target_row), action_words(game.ego, result.row)));
  }
  if (!result.certificate.avoids_worst_case && !result.moderate.empty() &&
      !game.outlook.keep_worst) {
    warnings.emplace_back(
        "The row played has the worst cost in one of ego's objectives, although a moderate row "
        "exists.");
  }
  if (result.adjusted && result.method == Method::kCertified && !result.certificate.unique_nash) {
    warnings.push_back(several_equilibria_warning(game, result));
  }
  return warnings;
}

}  // namespace vecgame::detail
