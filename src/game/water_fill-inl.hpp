// Water-filling, a target to a lane. Highway includes this once for each instruction set.
#if defined(VECGAME_GAME_WATER_FILL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_GAME_WATER_FILL_INL
#undef VECGAME_GAME_WATER_FILL_INL
#else
#define VECGAME_GAME_WATER_FILL_INL
#endif

#include "game/lanes-inl.hpp"

#if VECGAME_HAS_VECTORS
HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {

struct Filled {
  Lanes level, spread;
};

/// `bound(i)` gives row i's bounds, and `highest` is the greatest of them. Lanes that are not
/// `wanted` may be left unfinished.
template <class Bound, class Rows, class Mask>
HWY_INLINE Filled fill(Bound bound, Rows rows, Lanes highest, Lanes unit, Mask wanted) {
  Lanes level = highest * all(0.5);
  for (bool settled = false; !settled;) {
    Lanes total = hn::Zero(kTag);
    Lanes count = all(1);
    Lanes lowest = all(kInfinity);
#pragma GCC unroll 9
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
#pragma GCC unroll 9
  for (Count i = 0; i < rows; ++i) {
    const Lanes above = hn::Max(bound(i) - level, hn::Zero(kTag)) * unit;
    spread += above * above;
  }
  return {level, spread};
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
