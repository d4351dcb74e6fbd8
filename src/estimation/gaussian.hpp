#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <utility>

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
    std::array<Vector, kRows> rows;
    for (std::size_t i = 0; i < kRows; ++i) {
      Vector row = covariance[i];
      for (std::size_t k = 0; k < kSize; ++k) {
        if (change[i][k] != 0) add_scaled(row, change[i][k], covariance[k]);
      }
      rows[i] = row;
    }
    for (std::size_t i = 0; i < kRows; ++i) {
      for (std::size_t j = kRows; j < kSize; ++j) covariance[i][j] = covariance[j][i] = rows[i][j];
      std::array<double, kRows> column;
      for (std::size_t j = 0; j < kRows; ++j) column[j] = rows[j][i];
      for (std::size_t k = 0; k < kSize; ++k) {
        for (std::size_t j = 0; change[i][k] != 0 && j <= i; ++j)
          column[j] += change[i][k] * rows[j][k];
      }
      for (std::size_t j = 0; j <= i; ++j) covariance[i][j] = covariance[j][i] = column[j];
    }
  }

  static void add_scaled(Vector& sum, double factor, const Vector& term) {
    const Vector copy = term;  // So that the compiler need not fear that the two overlap.
    for (std::size_t j = 0; j < kSize; ++j) sum[j] += factor * copy[j];
  }

  /// Takes in one reading, which is `miss` more than expected and has this gradient and deviation.
  void observe(const Vector& gradient, double miss, double deviation) {
    Vector shared{};
    double variance = deviation * deviation;
    for (std::size_t k = 0; k < kSize; ++k) {
      if (gradient[k] != 0) add_scaled(shared, gradient[k], covariance[k]);
    }
    for (std::size_t k = 0; k < kSize; ++k) variance += gradient[k] * shared[k];
    const double weight = 1 / variance;
    add_scaled(mean, miss * weight, shared);
    for (std::size_t i = 0; i < kSize; ++i) add_scaled(covariance[i], -shared[i] * weight, shared);
  }

  /// The same for a reading of a few entries, each with its factor.
  void observe_sum(std::initializer_list<std::pair<std::size_t, double>> terms, double miss,
                   double deviation) {
    Vector gradient{};
    for (const auto& [entry, factor] : terms) gradient[entry] = factor;
    observe(gradient, miss, deviation);
  }

  void observe_entry(std::size_t entry, double miss, double deviation) {
    observe_sum({{entry, 1}}, miss, deviation);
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
