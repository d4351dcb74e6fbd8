// What the game's vector kernels share. Highway includes it once for each instruction set.
#if defined(VECGAME_GAME_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_GAME_LANES_INL
#undef VECGAME_GAME_LANES_INL
#else
#define VECGAME_GAME_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <limits>

#include "game/kernels.hpp"

// Without vectors, the plain kernels serve.
#undef VECGAME_HAS_VECTORS
#define VECGAME_HAS_VECTORS (HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128)

#define VECGAME_UNROLL _Pragma("GCC unroll 64")

#if VECGAME_HAS_VECTORS
HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Count = Kernels::Count;

inline constexpr hn::CappedTag<double, kBatch> kTag;
inline constexpr auto kLanes = static_cast<Count>(hn::MaxLanes(kTag));
inline constexpr Count kEight = 8 / kLanes;  ///< The vectors that hold eight numbers.
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
using Lanes = hn::Vec<hn::CappedTag<double, kBatch>>;

HWY_INLINE Lanes all(double value) { return hn::Set(kTag, value); }
HWY_INLINE Lanes load(const double* from) { return hn::LoadU(kTag, from); }
HWY_INLINE void store(Lanes values, double* to) { hn::StoreU(values, kTag, to); }

template <class Mask>
HWY_INLINE std::uint64_t bits_of(Mask mask) {
  std::uint8_t bytes[8];
  hn::StoreMaskBits(kTag, mask, bytes);
  return bytes[0];
}

struct Sum {
  HWY_INLINE Lanes operator()(Lanes a, Lanes b) const { return a + b; }
};

/// Combines neighbouring numbers. A lone vector's results fill it twice.
template <std::size_t kSize, class Combine>
HWY_INLINE auto fold_pairs(const std::array<Lanes, kSize>& values, Combine combine) {
  std::array<Lanes, (kSize + 1) / 2> folded{};
  VECGAME_UNROLL for (std::size_t i = 0; i < folded.size(); ++i) {
    const Lanes low = values[2 * i];
    const Lanes high = values[(2 * i + 1) % kSize];
    folded[i] = combine(hn::ConcatEven(kTag, high, low), hn::ConcatOdd(kTag, high, low));
  }
  return folded;
}

/// Combines each run of eight numbers, in the same order whatever the width of the vectors.
template <std::size_t kSize, class Combine>
HWY_INLINE auto fold_eights(const std::array<Lanes, kSize>& values, Combine combine) {
  return fold_pairs(fold_pairs(fold_pairs(values, combine), combine), combine);
}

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

#endif
