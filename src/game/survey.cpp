#include "game/survey.hpp"

#include <cmath>
#include <limits>

namespace vecgame::detail {
namespace {

// Among subnormal costs rounding errors stop shrinking, and so must the margin that covers them.
constexpr double kLeastEpsilon = 64 * std::numeric_limits<double>::denorm_min();

/// Returns the largest absolute entry.
double sum_differences(CostView adjusted, WeightedSum& opponent, double unit, Workspace& work) {
  SurveySums sums{work.difference,    work.row_mean,       work.row_least, work.origin,
                  work.column_effect, work.column_squares, unit,           0};
  opponent.for_each_band([&](const Band& band) {
    work.kernels.survey(band, adjusted.data() + band.first_row * band.columns, sums);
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
              Workspace& work) {
  Survey found = scales_for(sum_differences(adjusted, opponent, 1, work), epsilon);
  if (found.unit != 1) sum_differences(adjusted, opponent, found.unit, work);
  const double share = 1 / static_cast<double>(adjusted.rows());
  double residual = 0;
  for (Index j = 0; j < adjusted.columns(); ++j) {
    const double sum = work.column_effect[j];
    const double mean = sum * share;
    residual += work.column_squares[j] - (sum * found.unit) * (mean * found.unit);
    work.column_effect[j] = work.origin[j] + mean;
  }
  found.residual = std::max(residual, 0.0);
  return found;
}

}  // namespace vecgame::detail
