#pragma once

#include <cstdint>

#include "vecgame/game/game.hpp"

// The solver's inner loops. Sums run in a fixed order, so that every processor gives the same bits.
namespace vecgame::detail {

/// Targets are adjusted this many at a time.
inline constexpr Index kBatch = 8;

/// Consecutive rows of a matrix, in a workspace array.
struct Band {
  const double* costs;
  Index first_row, rows, columns;
};

/// What `kernels::survey` gathers about D = C2 - A, a band at a time.
struct SurveySums {
  double* difference;  ///< Room for one band of D.
  double* row_mean;    ///< Of D.
  double* row_least;   ///< Of C2.
  /// Row 0 of D less its mean. Rows are measured from it, so that their squares do not cancel.
  double* origin;
  double* column_sum;      ///< Of D - row_mean - origin.
  double* column_squares;  ///< Of the same, times `unit`.
  double unit;
  double scale;           ///< The largest absolute entry of A and C2.
  const double* weights;  ///< Of the columns in `row_mean`, with a mean of 1. Null for all 1.
};

/// Each objective's costs along one row or column, `stride` apart.
struct Outcomes {
  const double* costs;
  Index objectives, actions, stride;
};

/// The projections of a batch of targets. Offsets count from the target's own.
struct Projections {
  double target_mean[kBatch];  ///< Given: the mean of the target's row of D.
  double target_row[kBatch];   ///< Given.
  double level[kBatch];        ///< The mean offset.
  double spread[kBatch];       ///< The sum of (unit * (offset - level))^2.
  Index count = 0;             ///< Given. Lanes past it repeat the last target.
};

namespace kernels {

/// The sum of absolute values, in no fixed order: only good for noticing NaN and huge costs.
double magnitude(const double* costs, Index count);

/// sum = weight * costs, or sum += weight * costs. Returns the `magnitude` of the costs.
double weigh(const double* costs, Index count, double weight, bool add, double* sum);

/// Raises each column's maximum to cover the band. Row 0 starts afresh.
void column_maxima(const Band& band, double* maxima);

/// maxima[i] = max_j (band(i, j) - offsets[j]), with i counted in the band. No offsets means 0.
void row_maxima(const Band& band, const double* offsets, double* maxima);

double least(const double* values, Index count);

/// Sets bit i of `dominated` if another action dominates action i, and of `worst` if it attains
/// the maximum of an objective (unless `spare_flat`, and the objective is constant). `dominated`
/// may be null.
void compare(const Outcomes& outcomes, bool spare_flat, std::uint64_t* dominated,
             std::uint64_t* worst);

/// Takes in a band of C2 and the same rows of A. Row 0 starts afresh.
void survey(const Band& band, const double* adjusted, SurveySums& sums);

/// leads[i][t] = target_costs[t] - row_least[i].
void least_leads(const double* row_least, Index rows, const double* target_costs, double* leads);

/// leads[i][0] = max_j (target_row[j] - band(i, j)), with i counted in the band.
void greatest_leads(const Band& band, const double* target_row, double* leads);

/// Turns leads[i][t] into the lower bounds on the offsets, in place, and projects onto them.
void water_fill(const double* row_mean, Index rows, double epsilon, double unit, double* leads,
                Projections& batch);

}  // namespace kernels
}  // namespace vecgame::detail
