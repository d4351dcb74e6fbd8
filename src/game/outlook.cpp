#include "game/outlook.hpp"

#include <bit>
#include <numeric>
#include <string>

#include "game/security.hpp"
#include "game/tolerances.hpp"
#include "vecgame/error.hpp"

namespace vecgame::detail {
namespace {

constexpr Index kMostSummedProfiles = 65'536;

/// Turns a double's bits into a whole number of the same order, and back.
std::int64_t in_order(std::int64_t bits) { return bits < 0 ? bits ^ INT64_MAX : bits; }

/// The least number above `low` that passes, given that all above it do too.
template <class Passes>
double least_passing(double low, Passes passes) {
  const auto number = [](std::int64_t rank) { return std::bit_cast<double>(in_order(rank)); };
  std::int64_t failing = in_order(std::bit_cast<std::int64_t>(low)),
               passing = in_order(std::bit_cast<std::int64_t>(kNoLimit));
  while (failing + 1 < passing) {
    const std::int64_t middle = std::midpoint(failing, passing);
    (passes(number(middle)) ? passing : failing) = middle;
  }
  return number(passing);
}

}  // namespace

Expected expected_columns(const Game& game, WeightedSum& opponent, Workspace& work) {
  if (game.expect != kBestReply) {
    const Index safest = security_column(opponent, work);
    return {game.expect == kSecurityColumn ? safest : game.expect};
  }
  opponent.for_each_band([&](const Band& band) {
    for (Index i = 0; i < band.rows; ++i) {
      const double* const costs = band.costs + i * band.columns;
      const double least = kernels::least(costs, band.columns);
      // The last column needs no look, and so a NaN finds one too.
      work.replies[band.first_row + i] = std::find(costs, costs + band.columns - 1, least) - costs;
    }
  });
  return {0, work.replies.data()};
}

RiskTest::RiskTest(const FieldGame& game) : game_(game) {
  double profiles = 1;
  for (std::size_t k = 0; k < game.duels.size(); ++k) {
    const std::span<const double> belief = game.duels[k].belief;
    const auto columns = static_cast<double>(game.duels[k].columns());
    shares_[k] =
        1 / (belief.empty() ? columns : std::accumulate(belief.begin(), belief.end(), 0.0));
    profiles *= columns - static_cast<double>(std::ranges::count(belief, 0.0));
  }
  if (game.duels.size() == 1 || profiles <= kMostSummedProfiles) return;
  for (std::size_t o = 0; o < game.duels[0].ego.size(); ++o) {
    if (game.duels[0].ego[o].limit == kNoLimit || game.takes_max(o)) continue;
    throw InputError("limit_risk: ego.objectives[" + std::to_string(o) +
                     "] has a limit on a sum over more than " +
                     std::to_string(kMostSummedProfiles) +
                     " combinations of columns; combine it by max, or use fewer opponents");
  }
}

double RiskTest::chance(std::size_t opponent, Index column) const {
  const std::span<const double> belief = game_.duels[opponent].belief;
  return shares_[opponent] * (belief.empty() ? 1 : belief[column]);
}

double RiskTest::chance_of_sum_over(std::size_t objective, Index row, double level,
                                    std::size_t opponent, double so_far) const {
  if (opponent == game_.duels.size()) return so_far > level ? 1 : 0;
  const CostView costs = game_.duels[opponent].ego[objective].costs;
  double over = 0;
  for (Index j = 0; j < costs.columns(); ++j) {
    if (chance(opponent, j) == 0) continue;
    over += chance(opponent, j) *
            chance_of_sum_over(objective, row, level, opponent + 1, so_far + costs(row, j));
  }
  return over;
}

bool RiskTest::holds(std::size_t objective, Index row, double level) const {
  const double allowed = game_.duels[0].limit_risk.value_or(0) + kTie;
  if (game_.duels.size() > 1 && !game_.takes_max(objective))
    return chance_of_sum_over(objective, row, level, 0, 0) <= allowed;
  double over = 0;
  for (std::size_t k = 0; k < game_.duels.size(); ++k) {
    const CostView costs = game_.duels[k].ego[objective].costs;
    double its = 0;
    for (Index j = 0; j < costs.columns(); ++j) its += costs(row, j) > level ? chance(k, j) : 0;
    over += (1 - over) * its;
  }
  return over <= allowed;
}

bool RiskTest::meets_limits(Index row) const {
  const std::span<const Objective> ego = game_.duels[0].ego;
  for (std::size_t o = 0; o < ego.size(); ++o) {
    if (ego[o].limit != kNoLimit && !holds(o, row, ego[o].limit)) return false;
  }
  return true;
}

void RiskTest::apply_limits(ActionSet& kept) const {
  const std::span<const Objective> ego = game_.duels[0].ego;
  for (std::size_t o = 0; o < ego.size(); ++o) {
    if (ego[o].limit == kNoLimit) continue;
    const auto any_holds = [&](double level) {
      bool any = false;
      kept.for_each([&](Index row) { any = any || holds(o, row, level); });
      return any;
    };
    const double level =
        any_holds(ego[o].limit) ? ego[o].limit : least_passing(ego[o].limit, any_holds);
    kept.for_each([&](Index row) {
      if (!holds(o, row, level)) kept.erase(row);
    });
  }
}

}  // namespace vecgame::detail
