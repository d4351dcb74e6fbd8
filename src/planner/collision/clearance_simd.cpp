#include "planner/collision/clearance.hpp"

#include "game/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/collision/clearance_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, Poses::kBlock>;
using Vector = hn::Vec<Floats>;

/// The swept gap along one axis. `ahead` and `behind` carry its two senses from step to step.
HWY_INLINE Vector axis_gap(Vector apart, Vector reach, bool swept, Vector& ahead, Vector& behind) {
  const Vector now_ahead = hn::Sub(apart, reach);
  const Vector now_behind = hn::Sub(hn::Neg(apart), reach);
  const Vector gap = swept ? hn::Max(hn::Min(ahead, now_ahead), hn::Min(behind, now_behind))
                           : hn::Max(now_ahead, now_behind);
  ahead = now_ahead;
  behind = now_behind;
  return gap;
}

HWY_INLINE Vector sum_of_products(Vector a, Vector b, Vector c, Vector d) {
  return hn::Add(hn::Mul(a, b), hn::Mul(c, d));
}

HWY_INLINE Vector difference_of_products(Vector a, Vector b, Vector c, Vector d) {
  return hn::Sub(hn::Mul(a, b), hn::Mul(c, d));
}

/// One column in each lane. Vectors cannot be members
/// or array elements on every instruction set, so the state is a list of locals.
HWY_INLINE void measure_block(const ClearanceRule& rule, const Poses& own, std::size_t row,
                              const Poses& opponent, std::size_t first, Clearances out) {
  const Floats d;
  const Vector own_length = hn::Set(d, rule.own_half_length);
  const Vector own_width = hn::Set(d, rule.own_half_width);
  const Vector its_length = hn::Set(d, rule.opponent_half_length);
  const Vector its_width = hn::Set(d, rule.opponent_half_width);
  const Vector zero = hn::Zero(d);

  Vector gap0 = zero, gap1 = zero, gap2 = zero, gap3 = zero;
  Vector gap4 = zero, gap5 = zero, gap6 = zero, gap7 = zero;
  Vector least = hn::Set(d, kFarApart);
  hn::StoreU(least, d, out.near.data() + first);
  for (std::size_t t = 0; t <= rule.gap_scale.size(); ++t) {
    const Vector x = hn::LoadU(d, &opponent.at(first, t, Poses::kX));
    const Vector y = hn::LoadU(d, &opponent.at(first, t, Poses::kY));
    const Vector its_cos = hn::LoadU(d, &opponent.at(first, t, Poses::kCos));
    const Vector its_sin = hn::LoadU(d, &opponent.at(first, t, Poses::kSin));
    const Vector dx = hn::Sub(x, hn::Set(d, own.at(row, t, Poses::kX)));
    const Vector dy = hn::Sub(y, hn::Set(d, own.at(row, t, Poses::kY)));
    const Vector own_cos = hn::Set(d, own.at(row, t, Poses::kCos));
    const Vector own_sin = hn::Set(d, own.at(row, t, Poses::kSin));
    const Vector cos = hn::Abs(sum_of_products(own_cos, its_cos, own_sin, its_sin));
    const Vector sin = hn::Abs(difference_of_products(own_cos, its_sin, own_sin, its_cos));
    const Vector own_axes =
        hn::Max(axis_gap(sum_of_products(dx, own_cos, dy, own_sin),
                         hn::Add(own_length, sum_of_products(its_length, cos, its_width, sin)),
                         rule.swept, gap0, gap1),
                axis_gap(difference_of_products(dy, own_cos, dx, own_sin),
                         hn::Add(own_width, sum_of_products(its_length, sin, its_width, cos)),
                         rule.swept, gap2, gap3));
    const Vector its_axes =
        hn::Max(axis_gap(sum_of_products(dx, its_cos, dy, its_sin),
                         hn::Add(its_length, sum_of_products(own_length, cos, own_width, sin)),
                         rule.swept, gap4, gap5),
                axis_gap(difference_of_products(dy, its_cos, dx, its_sin),
                         hn::Add(its_width, sum_of_products(own_length, sin, own_width, cos)),
                         rule.swept, gap6, gap7));
    const Vector lead = hn::Abs(hn::Sub(hn::LoadU(d, &opponent.at(first, t, Poses::kS)),
                                        hn::Set(d, own.at(row, t, Poses::kS))));
    if (t == 0) continue;

    const Vector gap = hn::Max(own_axes, its_axes);
    const Vector scale = hn::IfThenElse(hn::Gt(gap, zero), hn::Set(d, rule.gap_scale[t - 1]),
                                        hn::Set(d, rule.overlap_scale[t - 1]));
    least = hn::IfThenElse(hn::Lt(lead, hn::Set(d, rule.other_level)),
                           hn::Min(least, hn::Mul(gap, scale)), least);
    if (t == rule.near_steps) hn::StoreU(least, d, out.near.data() + first);
  }
  hn::StoreU(least, d, out.whole.data() + first);
}

void measure_row(const ClearanceRule& rule, const Poses& own, std::size_t row,
                 const Poses& opponent, std::size_t columns, Clearances out) {
  for (std::size_t first = 0; first < columns; first += hn::Lanes(Floats())) {
    measure_block(rule, own, row, opponent, first, out);
  }
}

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail::planning {

HWY_EXPORT(measure_row);

void measure_clearances(const ClearanceRule& rule, const Poses& own, std::size_t row,
                        const Poses& opponent, std::size_t columns, Clearances out) {
  HWY_DYNAMIC_DISPATCH(measure_row)(rule, own, row, opponent, columns, out);
}

}  // namespace vecgame::detail::planning
#endif
