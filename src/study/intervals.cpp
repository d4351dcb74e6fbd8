#include "study/intervals.hpp"

#include <algorithm>
#include <cmath>

namespace vecgame::detail {
namespace {

constexpr double kZ95 = 1.959963984540054;

/// Whether the score test keeps a true difference of `delta`, given `b` and `c` discordant pairs.
bool score_test_keeps(double delta, double b, double c, double n) {
  // The likeliest chance of "only the second" under `delta` is the root of a quadratic.
  const double linear = delta * (2 * n - b + c) - b - c;
  const double root = std::sqrt(std::max(linear * linear + 8 * n * c * delta * (1 - delta), 0.0));
  const double only_second = (root - linear) / (4 * n);
  const double variance = n * (2 * only_second + delta * (1 - delta));
  const double excess = b - c - n * delta;
  return excess * excess <= kZ95 * kZ95 * variance;
}

/// The last difference that the test keeps on the way from the observed one to `beyond`.
double score_limit(double beyond, double b, double c, double n) {
  double kept = (b - c) / n;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (kept + beyond) / 2;
    (score_test_keeps(middle, b, c, n) ? kept : beyond) = middle;
  }
  return kept;
}

}  // namespace

Estimate rate_estimate(std::int64_t hits, std::int64_t races) {
  if (races == 0) return {0, 0, 1};
  const auto n = static_cast<double>(races);
  const double rate = static_cast<double>(hits) / n;
  const double pull = kZ95 * kZ95 / n;
  const double centre = (rate + pull / 2) / (1 + pull);
  const double reach = kZ95 * std::sqrt((rate * (1 - rate) + pull / 4) / n) / (1 + pull);
  return {rate, hits == 0 ? 0 : centre - reach, hits == races ? 1 : centre + reach};
}

Estimate paired_estimate(std::int64_t only_first, std::int64_t only_second, std::int64_t pairs) {
  if (pairs == 0) return {0, -1, 1};
  const auto b = static_cast<double>(only_first);
  const auto c = static_cast<double>(only_second);
  const auto n = static_cast<double>(pairs);
  return {(b - c) / n, score_limit(-1, b, c, n), score_limit(1, b, c, n)};
}

}  // namespace vecgame::detail
