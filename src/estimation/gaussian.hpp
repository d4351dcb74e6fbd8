#pragma once

#include <array>
#include <cstddef>

namespace vecgame::detail {

/// A Kalman filter's belief. Plain loops skip the zeros that fill these models, and add in the same
/// order on every processor.
template <std::size_t kSize>
struct Gaussian {
  using Vector = std::array<double, kSize>;
  using Square = std::array<Vector, kSize>;

  Vector mean{};
  Square covariance{};

  /// Carries the covariance through a step whose Jacobian is the identity plus `change`.
  template <std::size_t kRows>
  void propagate(const std::array<Vector, kRows>& change) {
    for (int side = 0; side < 2; ++side) {
      Square next = covariance;
      for (std::size_t i = 0; i < kRows; ++i) {
        for (std::size_t k = 0; k < kSize; ++k) {
          const double factor = change[i][k];
          if (factor == 0) continue;
          for (std::size_t j = 0; j < kSize; ++j) next[i][j] += factor * covariance[k][j];
        }
      }
      for (std::size_t i = 0; i < kSize; ++i) {
        for (std::size_t j = 0; j < kSize; ++j) covariance[i][j] = next[j][i];
      }
    }
  }

  /// Takes in one reading, which is `miss` more than expected and has this gradient and deviation.
  void observe(const Vector& gradient, double miss, double deviation) {
    Vector shared{};
    double variance = deviation * deviation;
    for (std::size_t k = 0; k < kSize; ++k) {
      if (gradient[k] == 0) continue;
      for (std::size_t j = 0; j < kSize; ++j) shared[j] += gradient[k] * covariance[k][j];
    }
    for (std::size_t k = 0; k < kSize; ++k) variance += gradient[k] * shared[k];
    for (std::size_t i = 0; i < kSize; ++i) {
      const double gain = shared[i] / variance;
      mean[i] += gain * miss;
      for (std::size_t j = 0; j < kSize; ++j) covariance[i][j] -= gain * shared[j];
    }
  }

  /// The same for a reading of one entry.
  void observe_entry(std::size_t entry, double miss, double deviation) {
    Vector gradient{};
    gradient[entry] = 1;
    observe(gradient, miss, deviation);
  }

  /// Forgets all that was known of an entry.
  void restart(std::size_t entry, double value, double deviation) {
    for (std::size_t k = 0; k < kSize; ++k) covariance[entry][k] = covariance[k][entry] = 0;
    mean[entry] = value;
    covariance[entry][entry] = deviation * deviation;
  }

  /// Lets an entry wander by `deviation` in a unit of time.
  void diffuse(std::size_t entry, double deviation, double time) {
    covariance[entry][entry] += deviation * deviation * time;
  }

  /// The same for entries that wander as one.
  void diffuse_together(const Vector& deviations, double time) {
    for (std::size_t i = 0; i < kSize; ++i) {
      if (deviations[i] == 0) continue;
      for (std::size_t j = 0; j < kSize; ++j)
        covariance[i][j] += deviations[i] * deviations[j] * time;
    }
  }
};

}  // namespace vecgame::detail
