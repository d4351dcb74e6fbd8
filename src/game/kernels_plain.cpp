#include <algorithm>
#include <cmath>
#include <limits>

#include "game/kernels.hpp"

namespace vecgame::detail {
namespace plain {
namespace {

using Count = Kernels::Count;
constexpr double kLowest = -std::numeric_limits<double>::infinity();

double magnitude(const double* costs, Count count) {
  double total = 0;
  for (Count i = 0; i < count; ++i) total += std::abs(costs[i]);
  return total;
}

double weigh(const double* costs, Count count, double weight, bool add, double* sum) {
  for (Count i = 0; i < count; ++i) sum[i] = add ? sum[i] + weight * costs[i] : weight * costs[i];
  return magnitude(costs, count);
}

void column_maxima(const Band& band, double* maxima) {
  if (band.first_row == 0) std::fill_n(maxima, band.columns, kLowest);
  for (Count i = 0; i < band.rows; ++i) {
    const double* row = band.costs + i * band.columns;
    for (Count j = 0; j < band.columns; ++j) maxima[j] = std::max(maxima[j], row[j]);
  }
}

void row_maxima(const Band& band, const double* offsets, double* maxima) {
  for (Count i = 0; i < band.rows; ++i) {
    const double* row = band.costs + i * band.columns;
    maxima[i] = kLowest;
    for (Count j = 0; j < band.columns; ++j) {
      maxima[i] = std::max(maxima[i], offsets ? row[j] - offsets[j] : row[j]);
    }
  }
}

double least(const double* values, Count count) {
  return *std::min_element(values, values + count);
}

bool dominates(const Outcomes& outcomes, Count rival, Count action) {
  bool better = false;
  for (Count k = 0; k < outcomes.objectives; ++k) {
    const double* costs = outcomes.costs + k * outcomes.stride;
    if (costs[rival] > costs[action]) return false;
    better = better || costs[rival] < costs[action];
  }
  return better;
}

void compare(const Outcomes& outcomes, bool spare_flat, std::uint64_t* dominated,
             std::uint64_t* worst) {
  const Count actions = outcomes.actions;
  if (dominated) std::fill_n(dominated, (actions + 63) / 64, 0);
  std::fill_n(worst, (actions + 63) / 64, 0);
  for (Count i = 0; dominated && i < actions; ++i) {
    Count rival = 0;
    while (rival < actions && !dominates(outcomes, rival, i)) ++rival;
    dominated[i / 64] |= std::uint64_t{rival < actions} << (i % 64);
  }
  for (Count k = 0; k < outcomes.objectives; ++k) {
    const double* costs = outcomes.costs + k * outcomes.stride;
    const auto [low, high] = std::minmax_element(costs, costs + actions);
    if (spare_flat && *low == *high) continue;
    for (Count i = 0; i < actions; ++i) {
      worst[i / 64] |= std::uint64_t{costs[i] == *high} << (i % 64);
    }
  }
}

/// Eight running sums, so that vector code can add in the same order.
double sum_by_eights(const double* values, const double* weights, Count count) {
  const auto term = [&](Count j) { return weights ? weights[j] * values[j] : values[j]; };
  double part[8] = {};
  const Count whole = count / 8 * 8;
  for (Count j = 0; j < whole; ++j) part[j % 8] += term(j);
  double sum =
      ((part[0] + part[1]) + (part[2] + part[3])) + ((part[4] + part[5]) + (part[6] + part[7]));
  for (Count j = whole; j < count; ++j) sum += term(j);
  return sum;
}

void survey(const Band& band, const double* adjusted, SurveySums& sums) {
  const Count columns = band.columns;
  for (Count i = 0; i < band.rows; ++i) {
    const Count row = band.first_row + i;
    const double* opponent = band.costs + i * columns;
    const double* ego = adjusted + i * columns;
    for (Count j = 0; j < columns; ++j) {
      sums.difference[j] = opponent[j] - ego[j];
      sums.scale = std::max({sums.scale, std::abs(opponent[j]), std::abs(ego[j])});
    }
    sums.row_least[row] = least(opponent, columns);
    sums.row_mean[row] =
        sum_by_eights(sums.difference, sums.weights, columns) / static_cast<double>(columns);
    for (Count j = 0; j < columns; ++j) {
      const double centred = sums.difference[j] - sums.row_mean[row];
      if (row == 0) {
        sums.origin[j] = centred;
        sums.column_sum[j] = sums.column_squares[j] = 0;
      }
      const double rest = centred - sums.origin[j];
      sums.column_sum[j] += rest;
      sums.column_squares[j] += (rest * sums.unit) * (rest * sums.unit);
    }
  }
}

void least_leads(const double* row_least, Count rows, const double* target_costs, double* leads) {
  for (Count i = 0; i < rows; ++i) {
    for (Count t = 0; t < kBatch; ++t) leads[i * kBatch + t] = target_costs[t] - row_least[i];
  }
}

void greatest_leads(const Band& band, const double* target_row, double* leads) {
  for (Count i = 0; i < band.rows; ++i) {
    const double* row = band.costs + i * band.columns;
    double lead = kLowest;
    for (Count j = 0; j < band.columns; ++j) lead = std::max(lead, target_row[j] - row[j]);
    leads[i * kBatch] = lead;
  }
}

/// The mean of 0 and the bounds above it. Each round drops the bounds that the mean has passed,
/// which reaches the same level as taking them in largest first, with no sort (Michelot, 1986).
double water_level(const double* bounds, Count rows) {
  double highest = 0;
  for (Count i = 0; i < rows; ++i) highest = std::max(highest, bounds[i * kBatch]);
  for (double level = highest * 0.5;;) {
    double total = 0;
    double count = 1;
    for (Count i = 0; i < rows; ++i) {
      if (bounds[i * kBatch] <= level) continue;
      total += bounds[i * kBatch];
      count += 1;
    }
    if (!(total / count > level)) return level;
    level = total / count;
  }
}

void water_fill(const double* row_mean, Count rows, double epsilon, double unit, double* leads,
                Projections& batch) {
  for (Count t = 0; t < batch.count; ++t) {
    double* bounds = leads + t;
    for (Count i = 0; i < rows; ++i) {
      bounds[i * kBatch] = ((row_mean[i] - batch.target_mean[t]) + bounds[i * kBatch]) + epsilon;
    }
    bounds[static_cast<Count>(batch.target_row[t]) * kBatch] = 0;
    const double level = water_level(bounds, rows);
    double spread = (level * unit) * (level * unit);
    for (Count i = 0; i < rows; ++i) {
      const double above = std::max(bounds[i * kBatch] - level, 0.0) * unit;
      spread += above * above;
    }
    batch.level[t] = level;
    batch.spread[t] = spread;
  }
}

constexpr Kernels kKernels = {magnitude, weigh,  column_maxima, row_maxima,     least,
                              compare,   survey, least_leads,   greatest_leads, water_fill};

}  // namespace
}  // namespace plain

Kernels plain_kernels() { return plain::kKernels; }

}  // namespace vecgame::detail
