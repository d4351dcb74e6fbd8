// The passes over cost matrices. kernels_plain.cpp has the versions that define them.
#include <algorithm>
#include <cmath>
#include <limits>

#include "game/kernels.hpp"
#include "game/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "game/passes_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "game/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace {
#if VECGAME_HAS_VECTORS

/// A large matrix is read a band at a time, and the processor's own prefetcher loses its stride in
/// the pauses. The address may lie past the matrix's end, where a pointer may not be moved to.
HWY_INLINE void fetch_ahead(const double* costs) {
  constexpr std::uintptr_t kBytesAhead = 8192;
  constexpr int kIntoSecondCache = 2;
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(costs) + kBytesAhead;
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  __builtin_prefetch(reinterpret_cast<const void*>(address), 0, kIntoSecondCache);
}

double magnitude(const double* costs, Count count) {
  Lanes even = hn::Zero(kTag);
  Lanes odd = even;
  Count i = 0;
  for (; i + 2 * kLanes <= count; i += 2 * kLanes) {
    even += hn::Abs(load(costs + i));
    odd += hn::Abs(load(costs + i + kLanes));
  }
  double total = hn::GetLane(hn::SumOfLanes(kTag, even + odd));
  for (; i < count; ++i) total += std::abs(costs[i]);
  return total;
}

template <bool kAdd>
HWY_INLINE double weigh_into(const double* costs, Count count, double weight, double* sum) {
  Lanes magnitudes = hn::Zero(kTag);
  Count i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    fetch_ahead(costs + i);
    const Lanes cost = load(costs + i);
    magnitudes += hn::Abs(cost);
    store(kAdd ? load(sum + i) + all(weight) * cost : all(weight) * cost, sum + i);
  }
  double total = hn::GetLane(hn::SumOfLanes(kTag, magnitudes));
  for (; i < count; ++i) {
    total += std::abs(costs[i]);
    sum[i] = kAdd ? sum[i] + weight * costs[i] : weight * costs[i];
  }
  return total;
}

double weigh(const double* costs, Count count, double weight, bool add, double* sum) {
  return add ? weigh_into<true>(costs, count, weight, sum)
             : weigh_into<false>(costs, count, weight, sum);
}

void column_maxima(const Band& given, double* maxima) {
  const Band band = given;
  for (Count j = 0; j < band.columns; j += kLanes) {
    Lanes highest = band.first_row == 0 ? all(-kInfinity) : load(maxima + j);
    for (Count i = 0; i < band.rows; ++i) {
      highest = hn::Max(highest, load(band.costs + i * band.columns + j));
    }
    store(highest, maxima + j);
  }
}

void row_maxima(const Band& given, const double* offsets, double* maxima) {
  const Band band = given;
  for (Count i = 0; i < band.rows; ++i) {
    const double* row = band.costs + i * band.columns;
    maxima[i] = offsets ? greatest_difference(row, offsets, band.columns)
                        : hn::GetLane(greatest_of(row, band.columns));
  }
}

double least(const double* values, Count count) { return hn::GetLane(least_of(values, count)); }

void greatest_leads(const Band& given, const double* target_row, double* leads) {
  const Band band = given;
  for (Count i = 0; i < band.rows; ++i) {
    leads[i * kBatch] =
        greatest_difference(target_row, band.costs + i * band.columns, band.columns);
  }
}

/// Returns the largest absolute entry of the two.
HWY_INLINE double subtract(const double* left, const double* right, Count count, double* out) {
  Lanes largest = hn::Zero(kTag);
  Count i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    fetch_ahead(right + i);
    const Lanes a = load(left + i);
    const Lanes b = load(right + i);
    largest = hn::Max(largest, hn::Max(hn::Abs(a), hn::Abs(b)));
    store(a - b, out + i);
  }
  double scale = hn::GetLane(hn::MaxOfLanes(kTag, largest));
  for (; i < count; ++i) {
    scale = std::max(scale, std::max(std::abs(left[i]), std::abs(right[i])));
    out[i] = left[i] - right[i];
  }
  return scale;
}

/// Adds in the plain version's order, whatever the width of the processor's vectors.
template <bool kWeighs>
HWY_INLINE double sum_by_eights(const double* values, const double* weights, Count count) {
  std::array<Lanes, kEight> parts{};
  VECGAME_UNROLL for (Lanes& part : parts) part = hn::Zero(kTag);
  Count j = 0;
  for (; j + 8 <= count; j += 8) {
    VECGAME_UNROLL for (Count p = 0; p < kEight; ++p) {
      const Count at = j + p * kLanes;
      parts[p] += kWeighs ? load(weights + at) * load(values + at) : load(values + at);
    }
  }
  double sum = hn::GetLane(fold_eights(parts, Sum())[0]);
  for (; j < count; ++j) sum += kWeighs ? weights[j] * values[j] : values[j];
  return sum;
}

void survey(const Band& given, const double* adjusted, SurveySums& totals) {
  const Band band = given;
  const SurveySums sums = totals;
  const Count columns = band.columns;
  totals.scale =
      std::max(sums.scale, subtract(band.costs, adjusted, band.rows * columns, sums.difference));

  double* means = sums.row_mean + band.first_row;
  for (Count i = 0; i < band.rows; ++i) {
    const double* const row = sums.difference + i * columns;
    means[i] = (sums.weights ? sum_by_eights<true>(row, sums.weights, columns)
                             : sum_by_eights<false>(row, nullptr, columns)) /
               static_cast<double>(columns);
    sums.row_least[band.first_row + i] = hn::GetLane(least_of(band.costs + i * columns, columns));
  }

  const bool fresh = band.first_row == 0;
  for (Count j = 0; j < columns; j += kLanes) {
    if (fresh) store(load(sums.difference + j) - all(means[0]), sums.origin + j);
    const Lanes origin = load(sums.origin + j);
    Lanes sum = fresh ? hn::Zero(kTag) : load(sums.column_sum + j);
    Lanes squares = fresh ? hn::Zero(kTag) : load(sums.column_squares + j);
    for (Count i = 0; i < band.rows; ++i) {
      const Lanes rest = (load(sums.difference + i * columns + j) - all(means[i])) - origin;
      const Lanes scaled = rest * all(sums.unit);
      sum += rest;
      squares += scaled * scaled;
    }
    store(sum, sums.column_sum + j);
    store(squares, sums.column_squares + j);
  }
}

void install_passes(Kernels* kernels) {
  kernels->magnitude = magnitude;
  kernels->weigh = weigh;
  kernels->column_maxima = column_maxima;
  kernels->row_maxima = row_maxima;
  kernels->least = least;
  kernels->greatest_leads = greatest_leads;
  kernels->survey = survey;
}

#else
void install_passes(Kernels* /*kernels*/) {}
#endif
}  // namespace
}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(install_passes);
void tune_passes(Kernels& kernels) { HWY_DYNAMIC_DISPATCH(install_passes)(&kernels); }

}  // namespace vecgame::detail
#endif
