// The closed form for a 9 x 9 game: survey.cpp and adjustment.cpp, with the matrices in registers.
// Included once for each instruction set.
#if defined(VECGAME_GAME_NINE_ADJUSTMENT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_GAME_NINE_ADJUSTMENT_INL
#undef VECGAME_GAME_NINE_ADJUSTMENT_INL
#else
#define VECGAME_GAME_NINE_ADJUSTMENT_INL
#endif

#include "game/nine-inl.hpp"
#include "game/tolerances.hpp"
#include "game/water_fill-inl.hpp"
#include "vecgame/game/result.hpp"

#if VECGAME_HAS_WIDE_VECTORS
HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {

/// The opponent's costs, and for each row its cost in the security column and its least.
struct Replies {
  const Grid& costs;
  Nine in_column, least;
};

HWY_INLINE double scale_of(const Grid& a, const Grid& b) {
  const Grid sizes =
      combined(a, b, [](const auto& x, const auto& y) HWY_ATTR { return max_abs(x, y); });
  const Eight rows = greatest_of_nine([&](Count i) HWY_ATTR { return sizes.rows[i]; });
  return hn::GetLane(extreme_of(max(join(rows, rows[0]), sizes.last_column), Greatest())[0]);
}

struct NineSurvey {
  Nine row_mean, column_effect;
  double residual;
};

HWY_INLINE NineSurvey survey(const Grid& difference) {
  const Nine row_mean = fold_rows(difference, Sum()) / all_nine(9);
  const auto means = numbers_of(row_mean);
  const auto last = numbers_of(difference.last_column - row_mean);
  const auto centred = [&](Count i) HWY_ATTR {
    return join(difference.rows[i] - all_eight(means[i]), all(last[i]));
  };

  const Nine origin = centred(0);
  Nine sum = centred(1) - origin;
  Nine squares = sum * sum;
  VECGAME_UNROLL for (Count i = 2; i < 9; ++i) {
    const Nine rest = centred(i) - origin;
    sum = sum + rest;
    squares = squares + rest * rest;
  }
  const Nine mean = sum * all_nine(1.0 / 9);
  double residual = 0;
  VECGAME_UNROLL for (const double each : numbers_of(squares - sum * mean)) residual += each;
  return {row_mean, origin + mean, std::max(residual, 0.0)};
}

/// Gives each target the lane of its row. Row 8 borrows the first lane that is free.
class TargetLanes {
 public:
  explicit TargetLanes(unsigned rows) : rows_(rows), spare_(std::countr_one(rows)) {}

  unsigned lanes() const { return (rows_ & 0xff) | (rows_ >> 8 << spare_); }
  Count lane_of(Count row) const { return row < 8 ? row : spare_; }

  HWY_INLINE Eight from_rows(const Nine& nine) const {
    const Eight ninth = pack<kEight>([&](Count) HWY_ATTR { return nine[kEight]; });
    return select(1U << spare_, ninth, first_eight(nine));
  }

  /// The lowest row that has one of these lanes.
  Count first_row(unsigned lanes) const { return std::countr_zero((lanes & rows_) | 0x100); }

  /// Row `row`'s lane, as a bit, if it is a target.
  unsigned bit_of(Count row) const { return row < 8 ? rows_ & (1U << row) : 1U << spare_; }

 private:
  unsigned rows_;
  int spare_;
};

/// Each row's leads, with a target to a lane.
template <Method kMethod>
HWY_INLINE std::array<Eight, 9> find_leads(const Replies& replies, unsigned targets) {
  const TargetLanes lanes(targets);
  const Eight in_column = lanes.from_rows(replies.in_column);
  const auto least = numbers_of(replies.least);
  std::array<Eight, 9> leads;
  VECGAME_UNROLL for (Count i = 0; i < 9; ++i) leads[i] = in_column - all_eight(least[i]);
  if (kMethod == Method::kPaper) return leads;

  const auto rows = replies.costs.rows;
  const auto last = numbers_of(replies.costs.last_column);
  for (; targets != 0; targets &= targets - 1) {
    const int row = std::countr_zero(targets);
    const Grid gaps = every_row(join(rows[row], all(last[row]))) - replies.costs;
    const auto greatest = numbers_of(fold_rows(gaps, Greatest()));
    VECGAME_UNROLL for (Count i = 0; i < 9; ++i) {
      leads[i] = select(1U << lanes.lane_of(row), all_eight(greatest[i]), leads[i]);
    }
  }
  return leads;
}

struct NineProjections {
  Eight level, norm;  ///< The norm is infinite in lanes without a target.
};

HWY_INLINE NineProjections project(std::array<Eight, 9> bounds, const NineSurvey& shared,
                                   double epsilon, TargetLanes targets) {
  const auto means = numbers_of(shared.row_mean);
  const Eight target_mean = targets.from_rows(shared.row_mean);
  VECGAME_UNROLL for (Count i = 0; i < 9; ++i) {
    const Eight bound = ((all_eight(means[i]) - target_mean) + bounds[i]) + all_eight(epsilon);
    bounds[i] = select(targets.bit_of(i), all_eight(0), bound);
  }
  const Eight highest = greatest_of_nine([&](Count i) HWY_ATTR { return bounds[i]; });
  NineProjections found;
  VECGAME_UNROLL for (Count p = 0; p < kEight; ++p) {
    const auto wanted = mask_of(targets.lanes() >> (p * kLanes));
    const Filled filled =
        fill([&](Count i) HWY_ATTR { return bounds[i][p]; }, 9, highest[p], all(1), wanted);
    found.level[p] = filled.level;
    found.norm[p] = hn::IfThenElse(wanted, hn::Sqrt(all(shared.residual) + all(9) * filled.spread),
                                   all(kInfinity));
  }
  return found;
}

/// The security row of A + E.
HWY_INLINE Count adjusted_security_row(const Replies& replies, const NineSurvey& shared,
                                       Count target, double level, double scale) {
  const Nine worst = fold_rows(replies.costs - every_row(shared.column_effect), Greatest());
  const Nine leads = all_nine(numbers_of(replies.in_column)[target]) - replies.least;
  const Nine above = shared.row_mean - all_nine(numbers_of(shared.row_mean)[target]);
  const Nine bounds = (above + leads) + all_nine(kDefaultEpsilon * scale);
  const Nine offsets = select(1U << target, all_nine(0), max(bounds, all_nine(level)));
  const Nine maxima = worst + (offsets - shared.row_mean);
  return std::countr_zero(
      at_most(maxima, extreme_of(maxima, Least()) + all_nine(kRounding * scale)));
}

/// Returns false for what only the general code can do.
template <Method kMethod>
HWY_INLINE bool adjust(const double* adjusted, const Replies& replies, unsigned targets,
                       Choice& choice) {
  const Grid ego = load_grid(adjusted);
  const NineSurvey shared = survey(replies.costs - ego);
  const double scale = scale_of(replies.costs, ego);
  if (targets == kAllNine || scale < 1 / kOrdinarySize || scale > kOrdinarySize) return false;

  const TargetLanes lanes(targets);
  const NineProjections found =
      project(find_leads<kMethod>(replies, targets), shared, kDefaultEpsilon * scale, lanes);
  const Eight least = extreme_of(found.norm, Least());
  const Eight tied = least + all_eight(kTie) * max(least, all_eight(scale));
  const Count target = lanes.first_row(at_most(join(found.norm, all(1)), join(tied, all(0))));
  const auto of_target = [&](const Eight& eight) HWY_ATTR {
    return numbers_of(join(eight, eight[0]))[lanes.lane_of(target)];
  };
  choice = {target, choice.column, true, true, target, of_target(found.norm)};
  if (kMethod == Method::kPaper) {
    choice.row = adjusted_security_row(replies, shared, target, of_target(found.level), scale);
  }
  return true;
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
