#include "race/ring/path_measures.hpp"

#include <algorithm>
#include <limits>
#include <numbers>

namespace vecgame::detail {
namespace {

/// Gregory's series, which reaches rounding error in 20 terms for |t| <= tan(π/8).
double small_arctangent(double t) {
  const double square = t * t, fourth = square * square;
  double even = 0, odd = 0;
#pragma GCC unroll 10
  for (int k = 9; k >= 0; --k) {
    even = even * fourth + 1.0 / (4 * k + 1);
    odd = odd * fourth + 1.0 / (4 * k + 3);
  }
  return t * (even - square * odd);
}

}  // namespace

void place_path(const CarFrame& frame, Path local, double* x, double* y) {
  for (int k = 0; k < local.size; ++k) {
    const Point at = frame.to_world(local[k]);
    x[k] = at.x;
    y[k] = at.y;
  }
}

int count_outside(Path path, Point centre, SquaredRange allowed) {
  int count = 0;
  for (int k = 0; k < path.size; ++k) {
    const double squared = squared_gap(path[k], centre);
    count += squared < allowed.least || squared > allowed.most;
  }
  return count;
}

SquaredRange distances_from(Path path, Point centre) {
  SquaredRange range = {INFINITY, 0};
  for (int k = 0; k < path.size; ++k) {
    const double squared = squared_gap(path[k], centre);
    range = {std::min(range.least, squared), std::max(range.most, squared)};
  }
  return range;
}

int count_closer(Path a, Path b, double squared_distance) {
  int count = 0;
  for (int k = 0; k < a.size; ++k) count += squared_gap(a[k], b[k]) < squared_distance;
  return count;
}

double least_squared_gap(Path a, Path b) {
  double least = INFINITY;
  for (int k = 0; k < a.size; ++k) least = std::min(least, squared_gap(a[k], b[k]));
  return least;
}

double longest_step(Path path) {
  double squared = 0;
  for (int k = 1; k < path.size; ++k)
    squared = std::max(squared, squared_gap(path[k - 1], path[k]));
  return std::sqrt(squared);
}

double least_squared_distance(Path a, Path b, double step, double enough) {
  const int i = a.size / 2, j = b.size / 2;
  const double squared = squared_gap(a[i], b[j]), least = std::min(enough, squared);
  // No two points are nearer than the middles are, less the way from each middle to its ends.
  const double reach = (i + j) * step * (1 + 1e-9) + std::sqrt(least);
  if (i + j == 0 || squared > reach * reach) return least;
  if (a.size < b.size) return least_squared_distance(b, a, step, least);
  return least_squared_distance(a.part(0, i), b, step,
                                least_squared_distance(a.part(i, a.size - i), b, step, least));
}

double exact_polar_angle(Point point) {
  constexpr double kPi = std::numbers::pi;
  const double across = std::abs(point.x), up = std::abs(point.y), small = std::min(across, up),
               large = std::max({across, up, std::numeric_limits<double>::min()});
  double angle = small > large * (std::numbers::sqrt2 - 1)
                     ? small_arctangent((small - large) / (small + large)) + kPi / 4
                     : small_arctangent(small / large);
  if (up > across) angle = kPi / 2 - angle;
  if (point.x < 0) angle = kPi - angle;
  return point.y < 0 ? 2 * kPi - angle : angle;
}

}  // namespace vecgame::detail
