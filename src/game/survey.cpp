#include "game/survey.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace vecgame::detail {
namespace {

// Among subnormal costs rounding errors stop shrinking, and so must the margin that covers them.
constexpr double kLeastEpsilon = 64 * std::numeric_limits<double>::denorm_min();

/// Returns the largest absolute entry.
double sum_differences(CostView adjusted, WeightedSum& opponent, const double* weights, double unit,
                       Workspace& work) {
  SurveySums sums{work.difference,
                  work.row_mean,
                  work.row_least,
                  work.origin,
                  work.column_effect,
                  work.column_squares,
                  unit,
                  0,
                  weights};
  opponent.for_each_band([&](const Band& band) {
    kernels::survey(band, adjusted.data() + band.first_row * band.columns, sums);
  });
  return sums.scale;
}

}  // namespace

Survey scales_for(double largest, std::optional<double> epsilon) {
  Survey found;
  found.scale = largest > 0 ? largest : 1;
  found.epsilon = epsilon.value_or(std::max(kDefaultEpsilon * found.scale, kLeastEpsilon));
  const double size = std::max(largest, found.epsilon);
  if (size < 1 / kOrdinarySize || size > kOrdinarySize) {
    found.unit = std::ldexp(1.0, -std::max(std::ilogb(size), -1000));
  }
  return found;
}

Survey survey(CostView adjusted, WeightedSum& opponent, std::optional<double> epsilon,
              Workspace& work, std::span<const double> belief) {
  const double* const weights = belief.empty() ? nullptr : work.column_weight;
  if (weights) {
    const double to_weight =
        static_cast<double>(belief.size()) / std::accumulate(belief.begin(), belief.end(), 0.0);
    std::ranges::transform(belief, work.column_weight,
                           [&](double each) { return to_weight * each; });
  }
  Survey found = scales_for(sum_differences(adjusted, opponent, weights, 1, work), epsilon);
  if (found.unit != 1) sum_differences(adjusted, opponent, weights, found.unit, work);
  const double share = 1 / static_cast<double>(adjusted.rows());
  double residual = 0;
  for (Index j = 0; j < adjusted.columns(); ++j) {
    const double sum = work.column_effect[j];
    const double mean = sum * share;
    const double squares = work.column_squares[j] - (sum * found.unit) * (mean * found.unit);
    residual += weights ? weights[j] * squares : squares;
    work.column_effect[j] = work.origin[j] + mean;
  }
  found.residual = std::max(residual, 0.0);
  return found;
}

}  // namespace vecgame::detail
