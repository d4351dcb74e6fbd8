// Reads the chart for several cars at once. Highway includes this once for each instruction set.
#if defined(VECGAME_PLANNER_CHART_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_PLANNER_CHART_INL
#undef VECGAME_PLANNER_CHART_INL
#else
#define VECGAME_PLANNER_CHART_INL
#endif

#include <hwy/highway.h>

#include "planner/fan.hpp"
#include "planner/map/chart.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, Poses::kBlock> kCars;
inline constexpr hn::CappedTag<std::int32_t, Poses::kBlock> kIndices;
inline constexpr std::size_t kWidth = hn::MaxLanes(kCars);
using Values = hn::Vec<hn::CappedTag<float, Poses::kBlock>>;
using Indices = std::array<std::int32_t, kWidth>;

HWY_INLINE Values all(double value) { return hn::Set(kCars, static_cast<float>(value)); }
HWY_INLINE Values bounded(Values value, Values least, Values most) {
  return hn::Min(hn::Max(value, least), most);
}
HWY_INLINE Values within(Values value, Values size) { return bounded(value, hn::Neg(size), size); }

struct Direction {
  Values x, y;
};

HWY_INLINE Values dot(Direction a, Direction b) { return a.x * b.x + a.y * b.y; }
HWY_INLINE Values cross(Direction a, Direction b) { return a.x * b.y - a.y * b.x; }

/// A unit vector turned by an angle that is small enough for a series.
HWY_INLINE Direction turned(Direction from, Values angle) {
  const Values squared = angle * angle;
  const Values cosine = all(1) - squared * (all(1.0 / 2) - squared * all(1.0 / 24));
  const Values sine = angle * (all(1) - squared * (all(1.0 / 6) - squared * all(1.0 / 120)));
  return {from.x * cosine - from.y * sine, from.y * cosine + from.x * sine};
}

struct Quads {
  Values a, b, c, d;

  /// Of a pair that is a value and its rise.
  HWY_INLINE Values first(Values share) const { return a + share * b; }
  HWY_INLINE Values second(Values share) const { return c + share * d; }
};

/// Four floats from `from(k)` for each car `k`. Loads and shuffles are quicker than four gathers.
template <class From, class Tag = hn::CappedTag<float, Poses::kBlock>>
HWY_INLINE Quads load_quads(From from, Tag tag = {}) {
#if HWY_TARGET == HWY_SCALAR
  return {hn::Set(tag, from(0)[0]), hn::Set(tag, from(0)[1]), hn::Set(tag, from(0)[2]),
          hn::Set(tag, from(0)[3])};
#else
  const auto row = [&](std::size_t k) HWY_ATTR {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
      return hn::LoadU(tag, from(k));
    } else {
      const hn::Half<Tag> half;
      return hn::Combine(tag, hn::LoadU(half, from(k + 4)), hn::LoadU(half, from(k)));
    }
  };
  const hn::Repartition<std::uint64_t, Tag> pairs;
  const Values r0 = row(0), r1 = row(1), r2 = row(2), r3 = row(3);
  const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(tag, r0, r1)),
             low23 = hn::BitCast(pairs, hn::InterleaveLower(tag, r2, r3));
  const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(tag, r0, r1)),
             high23 = hn::BitCast(pairs, hn::InterleaveUpper(tag, r2, r3));
  return {hn::BitCast(tag, hn::InterleaveLower(pairs, low01, low23)),
          hn::BitCast(tag, hn::InterleaveUpper(pairs, low01, low23)),
          hn::BitCast(tag, hn::InterleaveLower(pairs, high01, high23)),
          hn::BitCast(tag, hn::InterleaveUpper(pairs, high01, high23))};
#endif
}

template <class Row>
HWY_INLINE Quads look_up(const std::vector<Row>& table, Chart::Quad Row::*member,
                         const Indices& at) {
  return load_quads(
      [&](std::size_t k) { return (table[static_cast<std::uint32_t>(at[k])].*member).data(); });
}

/// As `Cell`, for each car.
struct Cells {
  alignas(32) Indices index;
  Values share;
};

/// The road as seen from a frame's origin. Places and `s` count from there, so floats suffice.
class Surroundings {
 public:
  Surroundings(const Road& road, const Chart& chart, Point origin, double origin_s)
      : chart_(chart), closed_(road.closed()) {
    const Cell cell = road.cell(origin_s);
    const auto base = static_cast<double>(cell.index), pieces = static_cast<double>(road.pieces());
    base_ = all(base);
    pieces_ = all(pieces);
    per_pieces_ = all(1 / pieces);
    step_ = all(road.step());
    per_step_ = all(1 / road.step());
    start_ = all(closed_ ? cell.share : origin_s / road.step() - base);
    least_ = all(closed_ ? -1e6 : -base);
    most_ = all(closed_ ? 1e6 : pieces - base);
    const Point coarse = {Chart::coarse(origin.x), Chart::coarse(origin.y)};
    coarse_x_ = all(coarse.x), rest_x_ = all(origin.x - coarse.x);
    coarse_y_ = all(coarse.y), rest_y_ = all(origin.y - coarse.y);
  }

  /// `first` is where each car's lane begins in a table of several.
  HWY_INLINE Cells cells(Values s, Values first = all(0)) const {
    const Values along = stations_to(s), whole = hn::Floor(along);
    return {indices_of(whole, first), along - whole};
  }

  HWY_INLINE Direction place(const Indices& at) const {
    const Quads place = look_up(chart_.sections, &Chart::Section::place, at);
    return {(place.a - coarse_x_) + (place.c - rest_x_),
            (place.b - coarse_y_) + (place.d - rest_y_)};
  }

  HWY_INLINE static Values s_per_metre(const Quads& course, Values across) {
    return course.d / hn::Max(all(1) - course.c * across, all(Road::kLeastStretch));
  }

  /// As `Road::refine`.
  HWY_INLINE void refine(Direction point, Values& s, Values& across) const {
    const Values nearest = hn::Floor(stations_to(s) + all(0.5));
    const Indices index = indices_of(nearest, all(0));
    const Quads course = look_up(chart_.sections, &Chart::Section::course, index);
    const Direction station = place(index), away = {point.x - station.x, point.y - station.y};
    const Values ahead = dot({course.a, course.b}, away), aside = cross({course.a, course.b}, away);
    const Values on = ahead * s_per_metre(course, aside);
    s = (nearest - start_) * step_ + on;
    across = aside - course.c * ahead * on * all(0.5);
  }

 private:
  HWY_INLINE Values stations_to(Values s) const {
    return bounded(s * per_step_ + start_, least_, most_);
  }

  HWY_INLINE Indices indices_of(Values whole, Values first) const {
    Values index = whole + base_;
    if (closed_) index -= pieces_ * hn::Floor((index + all(0.5)) * per_pieces_);
    // Whatever the numbers, even NaN, no read is out of bounds.
    index = hn::IfThenElseZero(hn::And(index >= all(0), index <= pieces_), index);
    Indices indices;
    hn::StoreU(hn::ConvertTo(kIndices, index + first), kIndices, indices.data());
    return indices;
  }

  const Chart& chart_;
  bool closed_;
  Values base_, pieces_, per_pieces_, step_, per_step_, start_, least_, most_;
  Values coarse_x_, coarse_y_, rest_x_, rest_y_;  ///< Of the origin.
};

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
