// The choice in a 9 x 9 game, the size of the paper's race, with the matrices in registers. It does
// the arithmetic of decision.cpp in the same order, and leaves every unusual game to it.
#include <algorithm>
#include <cmath>

#include "game/nine.hpp"
#include "game/simd_targets.hpp"
#include "game/tolerances.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "game/nine_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "game/nine_adjustment-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace {
#if VECGAME_HAS_WIDE_VECTORS

using Objectives = std::span<const Objective>;

/// Without its sign, the upper half of a double orders as an integer, with NaN above all else.
/// Integers keep the adders free for the work that the choice is waiting on.
HWY_INLINE bool costs_are_ordinary(Objectives objectives) {
  constexpr hn::Repartition<std::int32_t, decltype(kTag)> kHalves;
  const Lanes upper_half = all(std::bit_cast<double>(0x7fff'ffff'0000'0000));
  const auto size = [&](Lanes costs)
                        HWY_ATTR { return hn::BitCast(kHalves, hn::And(costs, upper_half)); };
  auto even = hn::Zero(kHalves);
  auto odd = even;
  for (const Objective& objective : objectives) {
    const double* costs = objective.costs.data();
    VECGAME_UNROLL for (Count i = 0; i < 80; i += 2 * kLanes) {
      even = hn::Max(even, size(load(costs + i)));
      odd = hn::Max(odd, size(load(costs + i + kLanes)));
    }
    // Overlapping, because a broadcast of the last cost crashes Clang 16.
    even = hn::Max(even, size(load(costs + 81 - kLanes)));
  }
  return hn::AllTrue(kTag, hn::BitCast(kTag, hn::Max(even, odd)) < all(kOrdinarySize));
}

HWY_INLINE Grid weighted_sum(Objectives objectives) {
  Grid sum = objectives[0].weight * load_grid(objectives[0].costs.data());
  for (const Objective& each : objectives.subspan(1))
    sum = sum + each.weight * load_grid(each.costs.data());
  return sum;
}

HWY_INLINE Nine weighted_column(Objectives objectives, Count column) {
  Nine sum = all_nine(objectives[0].weight) * load_column(objectives[0].costs.data() + column);
  for (const Objective& each : objectives.subspan(1)) {
    sum = sum + all_nine(each.weight) * load_column(each.costs.data() + column);
  }
  return sum;
}

struct NineSets {
  unsigned pareto, moderate;
};

template <std::size_t kObjectives>
HWY_INLINE NineSets classify(Objectives ego, Count column, bool spare_flat) {
  std::array<Nine, kObjectives> own;
  unsigned worst = 0;
  VECGAME_UNROLL for (std::size_t k = 0; k < kObjectives; ++k) {
    own[k] = load_column(ego[k].costs.data() + column);
    const unsigned highest = at_most(extreme_of(own[k], Greatest()), own[k]);
    worst |= spare_flat && highest == kAllNine ? 0 : highest;
  }
  // A difference has its exact sign, even between subnormal costs. The first eight rows meet each
  // rival in turn, and their meeting with row 8, seen from its side, settles that row too.
  bool last_dominated = false;
  const Eight beaten_by = greatest_of_nine([&](Count rival) HWY_ATTR {
    const auto gap = [&](std::size_t k) HWY_ATTR {
      return first_eight(own[k]) - all_eight(ego[k].costs.data()[rival * 9 + column]);
    };
    Eight least = gap(0);
    Eight most = least;
    VECGAME_UNROLL for (std::size_t k = 1; k < kObjectives; ++k) {
      least = min(least, gap(k));
      most = max(most, gap(k));
    }
    return pack<kEight>([&](Count p) HWY_ATTR {
      if (rival == 8)
        last_dominated |= !hn::AllFalse(kTag, hn::And(most[p] <= all(0), least[p] < all(0)));
      return hn::IfThenElseZero(least[p] >= all(0), most[p]);
    });
  });
  const unsigned pareto =
      at_most(join(beaten_by, all(0)), all_nine(0)) ^ (last_dominated ? 0x100 : 0);
  return {pareto, pareto & ~worst};
}

HWY_INLINE unsigned feasible_rows(const Replies& replies) {
  return at_most(replies.in_column - replies.least,
                 all_nine(kTie) * max_abs(replies.in_column, replies.least));
}

template <Method kMethod>
HWY_FLATTEN HWY_NOINLINE bool choose_by(const Game& game, Choice& choice) {
  const Grid opponent = weighted_sum(game.opponent);
  const Count column = first_least(column_maxima(opponent));
  if (!costs_are_ordinary(game.opponent) || !costs_are_ordinary(game.ego)) return false;
  choice = {.column = column, .limits_met = true};

  unsigned among = kAllNine;
  if constexpr (kMethod != Method::kScalar) {
    constexpr bool kCertified = kMethod == Method::kCertified;
    const NineSets sets = game.ego.size() == 2 ? classify<2>(game.ego, column, kCertified)
                                               : classify<3>(game.ego, column, kCertified);
    const Replies replies{opponent, weighted_column(game.opponent, column),
                          fold_rows(opponent, Least())};
    if (const unsigned targets = sets.moderate & feasible_rows(replies)) {
      return adjust<kMethod>(game.ego[0].costs.data(), replies, targets, choice);
    }
    if (kCertified) among = sets.moderate != 0 ? sets.moderate : sets.pareto;
  }
  const Nine worst_cases = fold_rows(weighted_sum(game.ego), Greatest());
  choice.row = first_least(select(among, worst_cases, all_nine(kInfinity)));
  return true;
}

bool choose_among_nine(const Game& game, Method method, Choice& choice) {
  if (method == Method::kScalar) return choose_by<Method::kScalar>(game, choice);
  if (method == Method::kPaper) return choose_by<Method::kPaper>(game, choice);
  return choose_by<Method::kCertified>(game, choice);
}

NineChooser nine_chooser() { return choose_among_nine; }
#else
NineChooser nine_chooser() { return nullptr; }
#endif

}  // namespace
}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(nine_chooser);
NineChooser tuned_nine_chooser() { return HWY_DYNAMIC_DISPATCH(nine_chooser)(); }

}  // namespace vecgame::detail
#endif
