#pragma once

#include <cstdint>

namespace vecgame::detail {

/// SplitMix64 (Steele, Lea and Flood, 2014). The standard library's distributions differ between
/// implementations, and a seed must give the same races everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) {}

  /// An independent generator for each `stream` of a seed, such as the races of a run.
  Random(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed + kGamma) + stream)) {}

  std::uint64_t next() { return mix(state_ += kGamma); }

  /// Uniform on [low, high).
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * (static_cast<double>(next() >> 11) * 0x1p-53);
  }

  /// With a mean of 0. A sum of uniform draws needs no function whose last bit differs between
  /// libraries; its tails end at 4.9 deviations.
  double normal(double deviation) {
    double sum = -4;
    for (int k = 0; k < 8; ++k) sum += uniform();
    return deviation * sum * 1.224744871391589;
  }

 private:
  static constexpr std::uint64_t kGamma = 0x9e3779b97f4a7c15;

  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

}  // namespace vecgame::detail
