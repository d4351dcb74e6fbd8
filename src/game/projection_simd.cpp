// Water-filling, a target to a lane. kernels_plain.cpp has the versions that define it.
#include "game/kernels.hpp"
#include "game/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "game/projection_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "game/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace {
#if VECGAME_HAS_VECTORS

struct Filled {
  Lanes level, spread;
};

/// `bound(i)` gives row i's bounds, and `highest` is the greatest of them. Lanes that are not
/// `wanted` may be left unfinished.
template <class Bound, class Mask>
HWY_INLINE Filled fill(Bound bound, Count rows, Lanes highest, Lanes unit, Mask wanted) {
  Lanes level = highest * all(0.5);
  for (bool settled = false; !settled;) {
    Lanes total = hn::Zero(kTag);
    Lanes count = all(1);
    Lanes lowest = all(kInfinity);
    for (Count i = 0; i < rows; ++i) {
      const auto above = bound(i) > level;
      total = hn::IfThenElse(above, total + bound(i), total);
      count = hn::IfThenElse(above, count + all(1), count);
      lowest = hn::IfThenElse(above, hn::Min(lowest, bound(i)), lowest);
    }
    level = hn::Max(level, total / count);
    settled = hn::AllFalse(kTag, hn::And(wanted, lowest <= level));
  }
  Lanes spread = (level * unit) * (level * unit);
  for (Count i = 0; i < rows; ++i) {
    const Lanes above = hn::Max(bound(i) - level, hn::Zero(kTag)) * unit;
    spread += above * above;
  }
  return {level, spread};
}

void least_leads(const double* row_least, Count rows, const double* target_costs, double* leads) {
  for (Count t = 0; t < kBatch; t += kLanes) {
    const Lanes costs = load(target_costs + t);
    for (Count i = 0; i < rows; ++i) store(costs - all(row_least[i]), leads + i * kBatch + t);
  }
}

void water_fill(const double* row_mean, Count rows, double epsilon, double unit, double* leads,
                Projections& batch) {
  for (Count t = 0; t < batch.count; t += kLanes) {
    double* bounds = leads + t;
    const Lanes target_mean = load(batch.target_mean + t);
    Lanes rows_to_target = load(batch.target_row + t);
    Lanes highest = hn::Zero(kTag);
    for (Count i = 0; i < rows; ++i, rows_to_target -= all(1)) {
      Lanes bound = ((all(row_mean[i]) - target_mean) + load(bounds + i * kBatch)) + all(epsilon);
      bound = hn::IfThenZeroElse(rows_to_target == hn::Zero(kTag), bound);
      store(bound, bounds + i * kBatch);
      highest = hn::Max(highest, bound);
    }
    const auto bound = [=](Count i) HWY_ATTR { return load(bounds + i * kBatch); };
    const auto wanted = hn::FirstN(kTag, batch.count - t);
    const Filled filled = fill(bound, rows, highest, all(unit), wanted);
    store(filled.level, batch.level + t);
    store(filled.spread, batch.spread + t);
  }
}

void install_projection(Kernels* kernels) {
  kernels->least_leads = least_leads;
  kernels->water_fill = water_fill;
}

#else
void install_projection(Kernels* /*kernels*/) {}
#endif
}  // namespace
}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(install_projection);
void tune_projection(Kernels& kernels) { HWY_DYNAMIC_DISPATCH(install_projection)(&kernels); }

}  // namespace vecgame::detail
#endif
