#include "study/intervals.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace vecgame::detail {
namespace {

constexpr double kZSquared = 3.841458820694124;

double log_factorial(int n) { return std::lgamma(n + 1.0); }

/// The exact chance that the interval holds the true difference, over all that could be observed.
double paired_coverage(double only_first, double only_second, int pairs) {
  double covered = 0;
  for (int b = 0; b <= pairs; ++b) {
    for (int c = 0; b + c <= pairs; ++c) {
      const Estimate estimate = paired_estimate(b, c, pairs);
      const double truth = only_first - only_second;
      if (truth < estimate.low || truth > estimate.high) continue;
      const int rest = pairs - b - c;
      covered +=
          std::exp(log_factorial(pairs) - log_factorial(b) - log_factorial(c) -
                   log_factorial(rest) + b * std::log(only_first) + c * std::log(only_second) +
                   rest * std::log(1 - only_first - only_second));
    }
  }
  return covered;
}

TEST(RateEstimate, EndsWhereTheScoreTestBeginsToReject) {
  for (const int hits : {1, 15, 81, 262}) {
    const Estimate estimate = rate_estimate(hits, 263);
    EXPECT_DOUBLE_EQ(estimate.value, hits / 263.0);
    EXPECT_LT(estimate.low, estimate.value);
    EXPECT_GT(estimate.high, estimate.value);
    for (const double end : {estimate.low, estimate.high}) {
      EXPECT_NEAR(std::pow(estimate.value - end, 2) * 263 / (end * (1 - end)), kZSquared, 1e-9);
    }
  }
}

TEST(RateEstimate, StillHasWidthWhenNothingOrEverythingHappened) {
  EXPECT_EQ(rate_estimate(0, 200).low, 0);
  EXPECT_NEAR(rate_estimate(0, 200).high, kZSquared / (200 + kZSquared), 1e-12);
  EXPECT_EQ(rate_estimate(200, 200).high, 1);
}

TEST(PairedEstimate, LeavesOutZeroJustWhenMcNemarsTestRejects) {
  for (int b = 0; b <= 20; ++b) {
    for (int c = 0; c <= 20; ++c) {
      const Estimate estimate = paired_estimate(b, c, 40);
      EXPECT_EQ(estimate.low > 0 || estimate.high<0, (b - c) * (b - c)> kZSquared * (b + c));
      EXPECT_NEAR(estimate.low, -paired_estimate(c, b, 40).high, 1e-12);
    }
  }
}

TEST(PairedEstimate, HoldsTheTrueDifferenceAboutNineteenTimesInTwenty) {
  EXPECT_NEAR(paired_coverage(0.3, 0.1, 60), 0.95, 0.015);
  EXPECT_NEAR(paired_coverage(0.15, 0.15, 60), 0.95, 0.015);
  EXPECT_NEAR(paired_coverage(0.02, 0.6, 60), 0.95, 0.015);
}

TEST(PairedEstimate, StaysInRangeAtTheExtremes) {
  EXPECT_NEAR(paired_estimate(0, 0, 50).high, kZSquared / (50 + kZSquared), 1e-9);
  EXPECT_EQ(paired_estimate(5, 0, 5).high, 1);
  EXPECT_LT(paired_estimate(5, 0, 5).low, 0.2);
  EXPECT_NEAR(paired_estimate(300'000'000, 100'000'000, 1'000'000'000).low, 0.2, 1e-4);
}

}  // namespace
}  // namespace vecgame::detail
