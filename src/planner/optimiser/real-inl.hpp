// A number for each of several manoeuvres, that reads like one number. Highway includes this once
// for each instruction set.
#if defined(VECGAME_PLANNER_REAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_PLANNER_REAL_INL
#undef VECGAME_PLANNER_REAL_INL
#else
#define VECGAME_PLANNER_REAL_INL
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <numbers>

#define VECGAME_UNROLL _Pragma("GCC unroll 16")

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, 8>;
using Mask = decltype(hn::Lt(hn::Zero(Floats()), hn::Zero(Floats())));
inline constexpr std::size_t kWidth = hn::MaxLanes(Floats());

struct Real {
  using Vector = decltype(hn::Zero(Floats()));

  Real() = default;
  HWY_INLINE Real(float all) : v(hn::Set(Floats(), all)) {}
  HWY_INLINE Real(Vector each) : v(each) {}

  Vector v;
};

/// A `Real` in memory, where its parts can be reached.
struct Parts {
  Parts() = default;
  HWY_INLINE explicit Parts(Real number) { hn::Store(number.v, Floats(), of); }
  HWY_INLINE Real whole() const { return hn::Load(Floats(), of); }

  alignas(32) float of[kWidth];
};

HWY_INLINE Real operator+(Real a, Real b) { return hn::Add(a.v, b.v); }
HWY_INLINE Real operator-(Real a, Real b) { return hn::Sub(a.v, b.v); }
HWY_INLINE Real operator*(Real a, Real b) { return hn::Mul(a.v, b.v); }
HWY_INLINE Real operator/(Real a, Real b) { return hn::Div(a.v, b.v); }
HWY_INLINE Real operator-(Real a) { return hn::Neg(a.v); }
HWY_INLINE Real operator+=(Real& a, Real b) { return a = a + b; }
HWY_INLINE void operator-=(Real& a, Real b) { a = a - b; }
HWY_INLINE Mask operator<(Real a, Real b) { return hn::Lt(a.v, b.v); }
HWY_INLINE Mask operator>(Real a, Real b) { return hn::Lt(b.v, a.v); }
HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(Floats(), mask); }
HWY_INLINE Real select(Mask mask, Real yes, Real no) { return hn::IfThenElse(mask, yes.v, no.v); }
HWY_INLINE Real min(Real a, Real b) { return hn::Min(a.v, b.v); }
HWY_INLINE Real max(Real a, Real b) { return hn::Max(a.v, b.v); }
HWY_INLINE Real clamp(Real a, Real least, Real most) { return min(max(a, least), most); }
HWY_INLINE Real abs(Real a) { return hn::Abs(a.v); }
HWY_INLINE Real sqrt(Real a) { return hn::Sqrt(a.v); }
HWY_INLINE Real sign(Real a) { return select(a < 0, -1, 1); }

/// To the nearest whole number, for one of less than four million.
HWY_INLINE Real round(Real a) { return (a + 0x1.8p23F) - 0x1.8p23F; }

HWY_INLINE Real wrapped(Real angle) {
  constexpr float kTurn = 2 * std::numbers::pi_v<float>;
  return angle - kTurn * round(angle * (1 / kTurn));
}

struct Direction {
  Real cos, sin;
};

/// To within 2e-5, by way of half the angle.
HWY_INLINE Direction direction(Real angle) {
  const Real half = wrapped(angle) * 0.5F, x = half * half;
  const Real sin =
      half * (1 + x * (-0.16666657F + x * (0.00833302F + x * (-1.98074e-4F + x * 2.6019e-6F))));
  const Real cos =
      1 + x * (-0.49999932F + x * (0.04166399F + x * (-1.385593e-3F + x * 2.31944e-5F)));
  return {1 - 2 * sin * sin, 2 * sin * cos};
}

/// `kCount` floats in a row from each of some records, which `index` picks.
template <std::size_t kCount, class Record>
HWY_INLINE void gather(const Record* records, std::size_t first, Real index,
                       Real (&found)[kCount]) {
  const hn::Rebind<std::int32_t, Floats> whole;
  alignas(32) std::int32_t rows[kWidth];
  hn::Store(hn::ConvertTo(whole, index.v), whole, rows);
  Parts fields[kCount];
  VECGAME_UNROLL for (std::size_t k = 0; k < kWidth; ++k) {
    const auto* bytes = reinterpret_cast<const unsigned char*>(records + rows[k]) + first;
    VECGAME_UNROLL for (std::size_t f = 0; f < kCount; ++f)
        hwy::CopyBytes<sizeof(float)>(bytes + f * sizeof(float), &fields[f].of[k]);
  }
  VECGAME_UNROLL for (std::size_t f = 0; f < kCount; ++f) found[f] = fields[f].whole();
}

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
