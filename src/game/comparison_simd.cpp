// Finds dominated and worst actions. kernels_plain.cpp has the version that defines it.
#include <algorithm>

#include "game/kernels.hpp"
#include "game/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "game/comparison_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "game/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace {
#if VECGAME_HAS_VECTORS

// Asking after every rival whether all lanes are dominated would cost more than it saves.
constexpr Count kRivalsBetweenChecks = 16;

/// Which of the actions from `first` on, one to a lane, are dominated. The number of objectives is
/// `kObjectives`, unless that is 0.
template <Count kObjectives>
HWY_INLINE std::uint64_t dominated_lanes(const Outcomes& outcomes, Count first) {
  const Count objectives = kObjectives > 0 ? kObjectives : outcomes.objectives;
  const auto spare = hn::Not(hn::FirstN(kTag, std::min(outcomes.actions - first, kLanes)));
  auto dominated = spare;
  for (Count rival = 0;;) {
    const Count end = std::min(rival + kRivalsBetweenChecks, outcomes.actions);
    for (; rival < end; ++rival) {
      const double* costs = outcomes.costs;
      auto better = all(costs[rival]) < load(costs + first);
      auto worse = all(costs[rival]) > load(costs + first);
#pragma GCC unroll 4
      for (Count k = 1; k < objectives; ++k) {
        costs += outcomes.stride;
        better = hn::Or(better, all(costs[rival]) < load(costs + first));
        worse = hn::Or(worse, all(costs[rival]) > load(costs + first));
      }
      dominated = hn::Or(dominated, hn::AndNot(worse, better));
    }
    if (rival == outcomes.actions || hn::AllTrue(kTag, dominated)) break;
  }
  return bits_of(hn::AndNot(spare, dominated));
}

/// Sets the bits that `lanes_from(first)` finds in each vector of actions.
template <class LanesFrom>
HWY_INLINE void mark(Count actions, bool keep, std::uint64_t* words, LanesFrom lanes_from) {
  for (Count start = 0; start < actions; start += 64, ++words) {
    const Count count = std::min<Count>(actions - start, 64);
    std::uint64_t word = 0;
    for (Count i = 0; i < count; i += kLanes) word |= lanes_from(start + i) << i;
    *words = (keep ? *words : 0) | (word & (~std::uint64_t{0} >> (64 - count)));
  }
}

template <Count kObjectives>
void mark_dominated(const Outcomes& given, std::uint64_t* dominated) {
  const Outcomes outcomes = given;
  mark(outcomes.actions, false, dominated,
       [&](Count first) HWY_ATTR { return dominated_lanes<kObjectives>(outcomes, first); });
}

void compare(const Outcomes& outcomes, bool spare_flat, std::uint64_t* dominated,
             std::uint64_t* worst) {
  const Count actions = outcomes.actions;
  for (Count k = 0; k < outcomes.objectives; ++k) {
    const double* costs = outcomes.costs + k * outcomes.stride;
    Lanes highest = greatest_of(costs, actions);
    if (spare_flat) {
      highest = hn::IfThenElse(least_of(costs, actions) == highest, all(kInfinity), highest);
    }
    mark(actions, k > 0, worst,
         [&](Count first) HWY_ATTR { return bits_of(load(costs + first) == highest); });
  }
  if (!dominated) return;
  switch (outcomes.objectives) {
    case 2:
      return mark_dominated<2>(outcomes, dominated);
    case 3:
      return mark_dominated<3>(outcomes, dominated);
    default:
      return mark_dominated<0>(outcomes, dominated);
  }
}

void install_comparison(Kernels* kernels) { kernels->compare = compare; }

#else
void install_comparison(Kernels* /*kernels*/) {}
#endif
}  // namespace
}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(install_comparison);
void tune_comparison(Kernels& kernels) { HWY_DYNAMIC_DISPATCH(install_comparison)(&kernels); }

}  // namespace vecgame::detail
#endif
