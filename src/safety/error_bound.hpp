#pragma once

#include <algorithm>
#include <cmath>

#include "world/axles.hpp"

namespace vecgame::detail::safety {

/// How far the car has lately been from its plans: a root mean square that forgets.
class ErrorBound {
 public:
  /// `first` stands until more is known.
  ErrorBound(const Car& car, double first) : car_(car), squared_(first * first) {}

  /// It goes by the way that is driven, so that a car that stands learns nothing.
  void measure(double offset, double way) {
    const double miss = std::min(std::abs(offset), car_.width / 2);
    squared_ += std::min(way / (kMemory * car_.length), 1.0) * (miss * miss - squared_);
  }

  double deviation() const { return std::sqrt(squared_); }

 private:
  static constexpr double kMemory = 60;  // Car lengths.

  Car car_;
  double squared_;
};

}  // namespace vecgame::detail::safety
