#pragma once

#include <cstdint>

namespace vecgame::detail {

/// A figure with its 95 % confidence interval.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

/// The share of `races` that were `hits`, with Wilson's score interval.
Estimate rate_estimate(std::int64_t hits, std::int64_t races);

/// The first rate less the second, when both were taken on the same `pairs` starts, with Tango's
/// score interval. Only the starts on which just one of the two had the outcome enter into it.
Estimate paired_estimate(std::int64_t only_first, std::int64_t only_second, std::int64_t pairs);

}  // namespace vecgame::detail
