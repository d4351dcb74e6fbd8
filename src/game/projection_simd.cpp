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

void least_leads(const double* row_least, Count rows, const double* target_costs, double* leads) {
  for (Count t = 0; t < kBatch; t += kLanes) {
    const Lanes costs = load(target_costs + t);
    for (Count i = 0; i < rows; ++i) store(costs - all(row_least[i]), leads + i * kBatch + t);
  }
}

HWY_INLINE Lanes water_level(const double* bounds, Count rows) {
  for (Lanes level = hn::Zero(kTag);;) {
    Lanes total = hn::Zero(kTag);
    Lanes count = all(1);
    for (Count i = 0; i < rows; ++i) {
      const Lanes bound = load(bounds + i * kBatch);
      total += hn::IfThenElseZero(bound > level, bound);
      count += hn::IfThenElseZero(bound > level, all(1));
    }
    const Lanes mean = total / count;
    if (hn::AllFalse(kTag, mean > level)) return level;
    level = hn::Max(level, mean);
  }
}

void water_fill(const double* row_mean, Count rows, double epsilon, double unit, double* leads,
                Projections& batch) {
  for (Count t = 0; t < batch.count; t += kLanes) {
    double* bounds = leads + t;
    const Lanes target_mean = load(batch.target_mean + t);
    Lanes rows_to_target = load(batch.target_row + t);
    for (Count i = 0; i < rows; ++i, rows_to_target -= all(1)) {
      const Lanes bound =
          ((all(row_mean[i]) - target_mean) + load(bounds + i * kBatch)) + all(epsilon);
      store(hn::IfThenZeroElse(rows_to_target == hn::Zero(kTag), bound), bounds + i * kBatch);
    }
    const Lanes level = water_level(bounds, rows);
    Lanes spread = (level * all(unit)) * (level * all(unit));
    for (Count i = 0; i < rows; ++i) {
      const Lanes above = hn::Max(load(bounds + i * kBatch) - level, hn::Zero(kTag)) * all(unit);
      spread += above * above;
    }
    store(level, batch.level + t);
    store(spread, batch.spread + t);
  }
}

void install_projection(Kernels* kernels) {
  if (!kHasVectors) return;
  kernels->least_leads = least_leads;
  kernels->water_fill = water_fill;
}

}  // namespace
}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(install_projection);
void tune_projection(Kernels& kernels) { HWY_DYNAMIC_DISPATCH(install_projection)(&kernels); }

}  // namespace vecgame::detail
#endif
