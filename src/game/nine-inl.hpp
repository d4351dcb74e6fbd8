// Nine numbers, and nine by nine, in vector registers. Included once for each instruction set.
#if defined(VECGAME_GAME_NINE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_GAME_NINE_INL
#undef VECGAME_GAME_NINE_INL
#else
#define VECGAME_GAME_NINE_INL
#endif

#include <array>
#include <bit>
#include <span>
#include <type_traits>

#include "game/lanes-inl.hpp"
#include "vecgame/game/game.hpp"

#if VECGAME_HAS_WIDE_VECTORS
HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {

inline constexpr unsigned kAllNine = 0x1ff;

template <std::size_t kParts>
using Pack = std::array<Lanes, kParts>;

using Eight = Pack<kEight>;

/// Eight numbers, and then a vector that is filled with the ninth.
using Nine = Pack<kEight + 1>;

template <std::size_t kParts, class Part>
HWY_INLINE Pack<kParts> pack(Part part) {
  Pack<kParts> parts;
  VECGAME_UNROLL for (std::size_t p = 0; p < kParts; ++p) parts[p] = part(static_cast<Count>(p));
  return parts;
}

#define VECGAME_EACH_PART(name, expression)                                    \
  template <std::size_t kParts>                                                \
  HWY_INLINE Pack<kParts> name(const Pack<kParts>& a, const Pack<kParts>& b) { \
    return pack<kParts>([&](Count p) HWY_ATTR { return expression; });         \
  }
VECGAME_EACH_PART(operator+, a[p] + b[p])
VECGAME_EACH_PART(operator-, a[p] - b[p])
VECGAME_EACH_PART(operator*, a[p] * b[p])
VECGAME_EACH_PART(operator/, a[p] / b[p])
VECGAME_EACH_PART(max, hn::Max(a[p], b[p]))
VECGAME_EACH_PART(min, hn::Min(a[p], b[p]))
VECGAME_EACH_PART(max_abs, hn::Max(hn::Abs(a[p]), hn::Abs(b[p])))
#undef VECGAME_EACH_PART

HWY_INLINE Eight all_eight(double value) {
  return pack<kEight>([&](Count) HWY_ATTR { return all(value); });
}

HWY_INLINE Nine join(const Eight& eight, Lanes ninth) {
  return pack<kEight + 1>([&](Count p) HWY_ATTR { return p < kEight ? eight[p] : ninth; });
}

HWY_INLINE Eight first_eight(const Nine& nine) {
  return pack<kEight>([&](Count p) HWY_ATTR { return nine[p]; });
}

HWY_INLINE Nine all_nine(double value) { return join(all_eight(value), all(value)); }

HWY_INLINE std::array<double, 9> numbers_of(const Nine& nine) {
  std::array<double, 9> numbers;
  VECGAME_UNROLL for (Count p = 0; p < kEight; ++p) store(nine[p], &numbers[p * kLanes]);
  numbers[8] = hn::GetLane(nine[kEight]);
  return numbers;
}

/// Every ninth number. Shuffling is quicker than the gather instructions.
HWY_INLINE Nine load_column(const double* from) {
  const auto part = [&](Count p) HWY_ATTR {
    const auto pair = [&](Count i) HWY_ATTR {
      const double* first = from + (p * kLanes + i) * 9;
      return hn::InterleaveLower(kTag, all(first[0]), all(first[9]));
    };
    Lanes lanes = pair(0);
    VECGAME_UNROLL for (Count i = 2; i < kLanes; i += 2) {
      lanes = hn::IfThenElse(hn::FirstN(kTag, i), lanes, pair(i));
    }
    return lanes;
  };
  return join(pack<kEight>(part), all(from[8 * 9]));
}

/// Bit i is set where a[i] <= b[i].
HWY_INLINE unsigned at_most(const Nine& a, const Nine& b) {
  std::uint64_t bits = 0;
  VECGAME_UNROLL for (Count p = 0; p <= kEight; ++p) bits |= bits_of(a[p] <= b[p]) << (p * kLanes);
  return bits & kAllNine;
}

/// `inside` where the bit is set, and `outside` elsewhere.
template <std::size_t kParts>
HWY_INLINE Pack<kParts> select(unsigned bits, const Pack<kParts>& inside,
                               const Pack<kParts>& outside) {
  return pack<kParts>([&](Count p) HWY_ATTR {
    const unsigned lanes = p < kEight ? bits >> (p * kLanes) : 0 - (bits >> 8);
    return hn::IfThenElse(mask_of(lanes), inside[p], outside[p]);
  });
}

/// The least or the greatest number, in every lane.
template <std::size_t kParts, class Extreme>
HWY_INLINE Pack<kParts> extreme_of(const Pack<kParts>& parts, Extreme extreme) {
  Lanes found = parts[0];
  VECGAME_UNROLL for (Count p = 1; p < kEight; ++p) found = extreme(found, parts[p]);
  found = extreme(across(found, extreme), parts.back());
  return pack<kParts>([&](Count) HWY_ATTR { return found; });
}

HWY_INLINE Count first_least(const Nine& nine) {
  return std::countr_zero(at_most(nine, extreme_of(nine, Least())));
}

struct Grid {
  std::array<Eight, 9> rows;  ///< Without the last column.
  Nine last_column;
};

template <class Combine>
HWY_INLINE Grid combined(const Grid& a, const Grid& b, Combine combine) {
  Grid result;
  VECGAME_UNROLL for (Count i = 0; i < 9; ++i) result.rows[i] = combine(a.rows[i], b.rows[i]);
  result.last_column = combine(a.last_column, b.last_column);
  return result;
}

HWY_INLINE Grid load_grid(const double* from) {
  Grid grid;
  VECGAME_UNROLL for (Count i = 0; i < 9; ++i) {
    grid.rows[i] = pack<kEight>([&](Count p) HWY_ATTR { return load(from + i * 9 + p * kLanes); });
  }
  grid.last_column = load_column(from + 8);
  return grid;
}

/// A grid whose rows are all the same.
HWY_INLINE Grid every_row(const Nine& row) {
  Grid grid;
  VECGAME_UNROLL for (Eight& each : grid.rows) each = first_eight(row);
  VECGAME_UNROLL for (Lanes& each : grid.last_column) each = row[kEight];
  return grid;
}

HWY_INLINE Grid operator+(const Grid& a, const Grid& b) {
  return combined(a, b, [](const auto& x, const auto& y) HWY_ATTR { return x + y; });
}
HWY_INLINE Grid operator-(const Grid& a, const Grid& b) {
  return combined(a, b, [](const auto& x, const auto& y) HWY_ATTR { return x - y; });
}
HWY_INLINE Grid operator*(double a, const Grid& b) {
  return combined(every_row(all_nine(a)), b,
                  [](const auto& x, const auto& y) HWY_ATTR { return x * y; });
}

/// The greatest of `row(0)` to `row(8)`, in pairs so that few steps wait for one another.
template <class Row>
HWY_INLINE auto greatest_of_nine(Row row) {
  const auto four = [&](Count i) HWY_ATTR {
    return max(max(row(i), row(i + 1)), max(row(i + 2), row(i + 3)));
  };
  return max(max(four(0), row(8)), four(4));
}

HWY_INLINE Nine column_maxima(const Grid& grid) {
  return join(greatest_of_nine([&](Count i) HWY_ATTR { return grid.rows[i]; }),
              extreme_of(grid.last_column, Greatest())[0]);
}

#if HWY_TARGET == HWY_AVX2
// Shuffles between the halves of a vector are slow here, so these fold within the halves first.
// They pair the numbers as `fold_eights` does.

template <class Combine>
HWY_INLINE Lanes fold_neighbours(Lanes a, Lanes b, Combine combine) {
  return combine(hn::InterleaveLower(kTag, a, b), hn::InterleaveUpper(kTag, a, b));
}

/// Lane i combines the lanes of `row(i)`.
template <class Row, class Combine>
HWY_INLINE Lanes fold_four(Row row, Combine combine) {
  const Lanes low = fold_neighbours(row(0), row(1), combine);
  const Lanes high = fold_neighbours(row(2), row(3), combine);
  return combine(hn::ConcatUpperLower(kTag, high, low), hn::ConcatLowerUpper(kTag, high, low));
}

template <class Combine>
HWY_INLINE Nine fold_first_eights(const std::array<Eight, 9>& rows, Combine combine) {
  const Eight upper = pack<kEight>([&](Count p) HWY_ATTR {
    const Eight* four = &rows[p * kLanes];
    if constexpr (std::is_same_v<Combine, Sum>) {
      return fold_four([&](Count i) HWY_ATTR { return four[i][0]; }, combine) +
             fold_four([&](Count i) HWY_ATTR { return four[i][1]; }, combine);
    } else {  // The order does not matter to an extreme.
      return fold_four([&](Count i) HWY_ATTR { return combine(four[i][0], four[i][1]); }, combine);
    }
  });
  Lanes last = fold_neighbours(rows[8][0], rows[8][1], combine);
  last = combine(last, hn::SwapAdjacentBlocks(last));
  return join(upper, combine(last, hn::Shuffle01(last)));
}
#else
template <class Combine>
HWY_INLINE Nine fold_first_eights(const std::array<Eight, 9>& rows, Combine combine) {
  const auto upper =
      pack<8 * kEight>([&](Count p) HWY_ATTR { return rows[p / kEight][p % kEight]; });
  return join(fold_eights(upper, combine), fold_eights(rows[8], combine)[0]);
}
#endif

/// Combines the numbers in each row: the first eight, and then the last.
template <class Combine>
HWY_INLINE Nine fold_rows(const Grid& grid, Combine combine) {
  const Nine eights = fold_first_eights(grid.rows, combine);
  return pack<kEight + 1>([&](Count p)
                              HWY_ATTR { return combine(eights[p], grid.last_column[p]); });
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
