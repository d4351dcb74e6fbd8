#include "game/kernels.hpp"

#include <algorithm>

namespace vecgame::detail::kernels {
namespace {

using Line = Eigen::Array<double, 1, Eigen::Dynamic>;

auto line(const double* values, Index count) { return Line::Map(values, count); }
auto line(double* values, Index count) { return Line::Map(values, count); }
auto row_of(const Band& band, Index i) { return line(band.costs + i * band.columns, band.columns); }

bool dominates(const Outcomes& outcomes, Index rival, Index action) {
  bool better = false;
  for (Index k = 0; k < outcomes.objectives; ++k) {
    const double* costs = outcomes.costs + k * outcomes.stride;
    if (costs[rival] > costs[action]) return false;
    better = better || costs[rival] < costs[action];
  }
  return better;
}

/// Most rivals are worse in something, and a whole block of those is passed over with no branch.
bool is_dominated(const Outcomes& outcomes, Index action) {
  constexpr Index kBlock = 16;
  using Block = Eigen::Array<double, kBlock, 1>;
  const auto all_worse = [&](Index first) {
    Block worse = Block::Constant(-kNoLimit);
    for (Index k = 0; k < outcomes.objectives; ++k) {
      const double* costs = outcomes.costs + k * outcomes.stride;
      worse = worse.max(Block::Map(costs + first) - costs[action]);
    }
    return worse.minCoeff() > 0;
  };
  for (Index first = 0; first < outcomes.actions; first += kBlock) {
    if (first + kBlock <= outcomes.actions && all_worse(first)) continue;
    for (Index rival = first; rival < std::min(first + kBlock, outcomes.actions); ++rival) {
      if (dominates(outcomes, rival, action)) return true;
    }
  }
  return false;
}

/// Eight running sums, which a processor can add side by side.
double sum_by_eights(const double* values, const double* weights, Index count) {
  const auto term = [&](Index j) { return weights ? weights[j] * values[j] : values[j]; };
  double part[8] = {};
  const Index whole = count / 8 * 8;
  for (Index j = 0; j < whole; j += 8) {
    for (Index k = 0; k < 8; ++k) part[k] += term(j + k);
  }
  double sum =
      ((part[0] + part[1]) + (part[2] + part[3])) + ((part[4] + part[5]) + (part[6] + part[7]));
  for (Index j = whole; j < count; ++j) sum += term(j);
  return sum;
}

/// The mean of 0 and the bounds above it. Each round drops the bounds that the mean has passed,
/// which reaches the same level as taking them in largest first, with no sort (Michelot, 1986).
double water_level(const double* bounds, Index rows) {
  double highest = 0;
  for (Index i = 0; i < rows; ++i) highest = std::max(highest, bounds[i * kBatch]);
  for (double level = highest * 0.5;;) {
    double total = 0;
    double count = 1;
    for (Index i = 0; i < rows; ++i) {
      if (bounds[i * kBatch] <= level) continue;
      total += bounds[i * kBatch];
      count += 1;
    }
    if (!(total / count > level)) return level;
    level = total / count;
  }
}

}  // namespace

double magnitude(const double* costs, Index count) { return line(costs, count).abs().sum(); }

double weigh(const double* costs, Index count, double weight, bool add, double* sum) {
  if (add) {
    line(sum, count) += weight * line(costs, count);
  } else {
    line(sum, count) = weight * line(costs, count);
  }
  return magnitude(costs, count);
}

void column_maxima(const Band& band, double* maxima) {
  auto highest = line(maxima, band.columns);
  if (band.first_row == 0) highest = row_of(band, 0);
  for (Index i = 0; i < band.rows; ++i) highest = highest.max(row_of(band, i));
}

void row_maxima(const Band& band, const double* offsets, double* maxima) {
  for (Index i = 0; i < band.rows; ++i) {
    maxima[i] = offsets ? (row_of(band, i) - line(offsets, band.columns)).maxCoeff()
                        : row_of(band, i).maxCoeff();
  }
}

double least(const double* values, Index count) { return line(values, count).minCoeff(); }

void compare(const Outcomes& outcomes, bool spare_flat, std::uint64_t* dominated,
             std::uint64_t* worst) {
  const Index actions = outcomes.actions;
  if (dominated) std::fill_n(dominated, (actions + 63) / 64, 0);
  std::fill_n(worst, (actions + 63) / 64, 0);
  for (Index i = 0; dominated && i < actions; ++i)
    dominated[i / 64] |= std::uint64_t{is_dominated(outcomes, i)} << (i % 64);
  for (Index k = 0; k < outcomes.objectives; ++k) {
    const double* costs = outcomes.costs + k * outcomes.stride;
    const double highest = line(costs, actions).maxCoeff();
    if (spare_flat && least(costs, actions) == highest) continue;
    for (Index i = 0; i < actions; ++i) {
      worst[i / 64] |= std::uint64_t{costs[i] == highest} << (i % 64);
    }
  }
}

void survey(const Band& band, const double* adjusted, SurveySums& sums) {
  const Index columns = band.columns, cells = band.rows * columns;
  const auto opponent = line(band.costs, cells), ego = line(adjusted, cells);
  line(sums.difference, cells) = opponent - ego;
  sums.scale = std::max(sums.scale, opponent.abs().max(ego.abs()).maxCoeff());
  for (Index i = 0; i < band.rows; ++i) {
    const Index row = band.first_row + i;
    const double* difference = sums.difference + i * columns;
    sums.row_least[row] = row_of(band, i).minCoeff();
    const double mean = sums.row_mean[row] =
        sum_by_eights(difference, sums.weights, columns) / static_cast<double>(columns);
    if (row == 0) {
      line(sums.origin, columns) = line(difference, columns) - mean;
      line(sums.column_sum, columns) = line(sums.column_squares, columns).setZero();
    }
    for (Index j = 0; j < columns; ++j) {
      const double rest = difference[j] - mean - sums.origin[j], scaled = rest * sums.unit;
      sums.column_sum[j] += rest;
      sums.column_squares[j] += scaled * scaled;
    }
  }
}

void least_leads(const double* row_least, Index rows, const double* target_costs, double* leads) {
  for (Index i = 0; i < rows; ++i) {
    for (Index t = 0; t < kBatch; ++t) leads[i * kBatch + t] = target_costs[t] - row_least[i];
  }
}

void greatest_leads(const Band& band, const double* target_row, double* leads) {
  for (Index i = 0; i < band.rows; ++i)
    leads[i * kBatch] = (line(target_row, band.columns) - row_of(band, i)).maxCoeff();
}

void water_fill(const double* row_mean, Index rows, double epsilon, double unit, double* leads,
                Projections& batch) {
  for (Index t = 0; t < batch.count; ++t) {
    double* bounds = leads + t;
    for (Index i = 0; i < rows; ++i) {
      bounds[i * kBatch] = ((row_mean[i] - batch.target_mean[t]) + bounds[i * kBatch]) + epsilon;
    }
    bounds[static_cast<Index>(batch.target_row[t]) * kBatch] = 0;
    const double level = water_level(bounds, rows);
    double spread = (level * unit) * (level * unit);
    for (Index i = 0; i < rows; ++i) {
      const double above = std::max(bounds[i * kBatch] - level, 0.0) * unit;
      spread += above * above;
    }
    batch.level[t] = level;
    batch.spread[t] = spread;
  }
}

}  // namespace vecgame::detail::kernels
