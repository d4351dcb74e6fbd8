#include <algorithm>
#include <limits>
#include <numbers>

#include "race/ring/path_kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "race/ring/path_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Wide = hn::CappedTag<double, 8>;
using Single = hn::CappedTag<double, 1>;

template <class D>
HWY_INLINE auto squared_gaps(D tag, Path path, int at, Point centre) {
  const auto dx = hn::Sub(hn::LoadU(tag, path.x + at), hn::Set(tag, centre.x));
  const auto dy = hn::Sub(hn::LoadU(tag, path.y + at), hn::Set(tag, centre.y));
  return hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
}

template <class D>
HWY_INLINE auto squared_gaps(D tag, Path a, int at, Path b) {
  const auto dx = hn::Sub(hn::LoadU(tag, a.x + at), hn::LoadU(tag, b.x + at));
  const auto dy = hn::Sub(hn::LoadU(tag, a.y + at), hn::LoadU(tag, b.y + at));
  return hn::Add(hn::Mul(dx, dx), hn::Mul(dy, dy));
}

// A path's last vector overlaps the one before it rather than run past the end, so only a path
// shorter than one vector needs the single-lane form of these loops.

template <class D>
void place_path_in(D tag, const CarFrame& frame, Path local, double* x, double* y) {
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const auto cos = hn::Set(tag, frame.cos);
  const auto sin = hn::Set(tag, frame.sin);
  const auto origin_x = hn::Set(tag, frame.origin.x);
  const auto origin_y = hn::Set(tag, frame.origin.y);
  for (int next = 0; next < local.size; next += lanes) {
    const int at = std::min(next, local.size - lanes);
    const auto ahead = hn::LoadU(tag, local.x + at);
    const auto left = hn::LoadU(tag, local.y + at);
    hn::StoreU(hn::Add(origin_x, hn::Sub(hn::Mul(cos, ahead), hn::Mul(sin, left))), tag, x + at);
    hn::StoreU(hn::Add(origin_y, hn::Add(hn::Mul(sin, ahead), hn::Mul(cos, left))), tag, y + at);
  }
}

template <class D, class Other>
int count_outside_in(D tag, Path path, Other other, SquaredRange allowed) {
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const auto least = hn::Set(tag, allowed.least);
  const auto most = hn::Set(tag, allowed.most);
  std::size_t count = 0;
  int at = 0;
  for (; at + lanes < path.size; at += lanes) {
    const auto gaps = squared_gaps(tag, path, at, other);
    count += hn::CountTrue(tag, hn::Or(hn::Lt(gaps, least), hn::Gt(gaps, most)));
  }
  const auto gaps = squared_gaps(tag, path, path.size - lanes, other);
  const auto counted = hn::FirstN(tag, at + lanes - path.size);
  count += hn::CountTrue(tag, hn::AndNot(counted, hn::Or(hn::Lt(gaps, least), hn::Gt(gaps, most))));
  return static_cast<int>(count);
}

template <class D, class Other>
SquaredRange distances_in(D tag, Path path, Other other) {
  const int lanes = static_cast<int>(hn::Lanes(tag));
  auto least = squared_gaps(tag, path, path.size - lanes, other);
  auto most = least;
  for (int at = 0; at + lanes < path.size; at += lanes) {
    const auto gaps = squared_gaps(tag, path, at, other);
    least = hn::Min(least, gaps);
    most = hn::Max(most, gaps);
  }
  return {hn::GetLane(hn::MinOfLanes(tag, least)), hn::GetLane(hn::MaxOfLanes(tag, most))};
}

HWY_INLINE bool fills_a_vector(Path path) {
  return path.size >= static_cast<int>(hn::Lanes(Wide()));
}

void PlacePath(const CarFrame& frame, Path local, double* x, double* y) {
  fills_a_vector(local) ? place_path_in(Wide(), frame, local, x, y)
                        : place_path_in(Single(), frame, local, x, y);
}

int CountOutside(Path path, Point centre, SquaredRange allowed) {
  return fills_a_vector(path) ? count_outside_in(Wide(), path, centre, allowed)
                              : count_outside_in(Single(), path, centre, allowed);
}

int CountCloser(Path a, Path b, double squared_distance) {
  const SquaredRange allowed = {squared_distance, std::numeric_limits<double>::infinity()};
  return fills_a_vector(a) ? count_outside_in(Wide(), a, b, allowed)
                           : count_outside_in(Single(), a, b, allowed);
}

SquaredRange DistancesFrom(Path path, Point centre) {
  return fills_a_vector(path) ? distances_in(Wide(), path, centre)
                              : distances_in(Single(), path, centre);
}

double LeastSquaredGap(Path a, Path b) {
  return (fills_a_vector(a) ? distances_in(Wide(), a, b) : distances_in(Single(), a, b)).least;
}

/// Gregory's series, which reaches rounding error in 20 terms for |t| <= tan(π/8). Highway's own
/// arctangent fuses its multiplications where it can, so its bits depend on the processor.
HWY_INLINE hn::Vec<Wide> small_arctangent(hn::Vec<Wide> t) {
  const Wide tag;
  const auto square = hn::Mul(t, t);
  const auto fourth = hn::Mul(square, square);
  auto even = hn::Zero(tag);
  auto odd = hn::Zero(tag);
#pragma GCC unroll 10
  for (int k = 9; k >= 0; --k) {
    even = hn::Add(hn::Mul(even, fourth), hn::Set(tag, 1.0 / (4 * k + 1)));
    odd = hn::Add(hn::Mul(odd, fourth), hn::Set(tag, 1.0 / (4 * k + 3)));
  }
  return hn::Mul(t, hn::Sub(even, hn::Mul(square, odd)));
}

void PolarAngles(Path points, double* angles) {
  constexpr double kPi = std::numbers::pi;
  const Wide tag;
  const auto zero = hn::Zero(tag);
  for (std::size_t at = 0; at < static_cast<std::size_t>(points.size); at += hn::Lanes(tag)) {
    const auto x = hn::LoadU(tag, points.x + at);
    const auto y = hn::LoadU(tag, points.y + at);
    const auto small = hn::Min(hn::Abs(x), hn::Abs(y));
    const auto large =
        hn::Max(hn::Max(hn::Abs(x), hn::Abs(y)), hn::Set(tag, std::numeric_limits<double>::min()));
    const auto steep = hn::Gt(small, hn::Mul(large, hn::Set(tag, std::numbers::sqrt2 - 1)));
    const auto tangent = hn::Div(hn::IfThenElse(steep, hn::Sub(small, large), small),
                                 hn::IfThenElse(steep, hn::Add(small, large), large));
    auto angle =
        hn::Add(small_arctangent(tangent), hn::IfThenElseZero(steep, hn::Set(tag, kPi / 4)));
    angle = hn::IfThenElse(hn::Gt(hn::Abs(y), hn::Abs(x)), hn::Sub(hn::Set(tag, kPi / 2), angle),
                           angle);
    angle = hn::IfThenElse(hn::Lt(x, zero), hn::Sub(hn::Set(tag, kPi), angle), angle);
    angle = hn::IfThenElse(hn::Lt(y, zero), hn::Sub(hn::Set(tag, 2 * kPi), angle), angle);
    hn::StoreU(angle, tag, angles + at);
  }
}

}  // namespace vecgame::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail {

HWY_EXPORT(PlacePath);
HWY_EXPORT(CountOutside);
HWY_EXPORT(CountCloser);
HWY_EXPORT(DistancesFrom);
HWY_EXPORT(LeastSquaredGap);
HWY_EXPORT(PolarAngles);

void place_path(const CarFrame& frame, Path local, double* x, double* y) {
  HWY_DYNAMIC_DISPATCH(PlacePath)(frame, local, x, y);
}

int count_outside(Path path, Point centre, SquaredRange allowed) {
  return HWY_DYNAMIC_DISPATCH(CountOutside)(path, centre, allowed);
}

int count_closer(Path a, Path b, double squared_distance) {
  return HWY_DYNAMIC_DISPATCH(CountCloser)(a, b, squared_distance);
}

SquaredRange distances_from(Path path, Point centre) {
  return HWY_DYNAMIC_DISPATCH(DistancesFrom)(path, centre);
}

double least_squared_gap(Path a, Path b) { return HWY_DYNAMIC_DISPATCH(LeastSquaredGap)(a, b); }

void polar_angles(Path points, double* angles) {
  HWY_DYNAMIC_DISPATCH(PolarAngles)(points, angles);
}

}  // namespace vecgame::detail
#endif
