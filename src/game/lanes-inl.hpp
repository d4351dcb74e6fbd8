// What the game's vector kernels share. Highway includes it once for each instruction set.
#if defined(VECGAME_GAME_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_GAME_LANES_INL
#undef VECGAME_GAME_LANES_INL
#else
#define VECGAME_GAME_LANES_INL
#endif

#include <hwy/highway.h>

#include <limits>

#include "game/kernels.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Count = Kernels::Count;

inline constexpr bool kHasVectors = HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128;
inline constexpr hn::CappedTag<double, kBatch> kTag;
inline constexpr auto kLanes = static_cast<Count>(hn::MaxLanes(kTag));
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
using Lanes = hn::Vec<hn::CappedTag<double, kBatch>>;

HWY_INLINE Lanes all(double value) { return hn::Set(kTag, value); }
HWY_INLINE Lanes load(const double* from) { return hn::LoadU(kTag, from); }
HWY_INLINE void store(Lanes values, double* to) { hn::StoreU(values, kTag, to); }

/// The greatest of `count` values, in every lane. `values_at(i)` gives a vector of them.
template <class ValuesAt>
HWY_INLINE Lanes greatest(Count count, ValuesAt values_at) {
  if (HWY_UNLIKELY(count < kLanes)) {
    return hn::MaxOfLanes(kTag,
                          hn::IfThenElse(hn::FirstN(kTag, count), values_at(0), all(-kInfinity)));
  }
  // Counting a value twice does no harm, so vectors may overlap and none is left partly filled.
  Lanes front = values_at(0);
  Lanes back = values_at(count - kLanes);
  for (Count low = kLanes, high = count - kLanes; low < high; low += 2 * kLanes) {
    front = hn::Max(front, values_at(low));
    back = hn::Max(back, values_at(low + kLanes < high ? low + kLanes : high));
  }
  return hn::MaxOfLanes(kTag, hn::Max(front, back));
}

HWY_INLINE Lanes greatest_of(const double* values, Count count) {
  return greatest(count, [=](Count i) HWY_ATTR { return load(values + i); });
}

HWY_INLINE Lanes least_of(const double* values, Count count) {
  return hn::Neg(greatest(count, [=](Count i) HWY_ATTR { return hn::Neg(load(values + i)); }));
}

HWY_INLINE double greatest_difference(const double* left, const double* right, Count count) {
  return hn::GetLane(
      greatest(count, [=](Count i) HWY_ATTR { return load(left + i) - load(right + i); }));
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
