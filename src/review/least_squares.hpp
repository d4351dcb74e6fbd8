#pragma once

#include <Eigen/Core>
#include <functional>
#include <vector>

namespace vecgame::detail {

/// A number to be fitted, with what was believed of it before.
struct Unknown {
  double value = 0;
  double spread = 0;  ///< One standard deviation. At 0 it is known, and stays.
  double least = -1e9, most = 1e9;
};

/// What a model misses by in one stretch of data, each over the size of a usual miss.
using Misses =
    std::function<std::vector<double>(const Eigen::VectorXd& values, std::size_t stretch)>;

struct Fitted {
  Eigen::VectorXd values;
  /// It allows for misses that hang together within a stretch, and that come again in others.
  Eigen::MatrixXd covariance;
  double cost = 0;

  double error(Eigen::Index k) const { return std::sqrt(covariance(k, k)); }
  /// Of one value plus `factor` times another.
  double error(Eigen::Index k, double factor, Eigen::Index other) const {
    return std::sqrt(std::max(
        covariance(k, k) + factor * (2 * covariance(k, other) + factor * covariance(other, other)),
        0.0));
  }
};

/// Levenberg and Marquardt's method, from `start`. Large misses count for less, so that a bump or a
/// lifted car does not bend the fit. About `alike` misses in a row say no more than one does.
Fitted least_squares(const std::vector<Unknown>& unknowns, Eigen::VectorXd start,
                     std::size_t stretches, const Misses& misses, double alike, int rounds);

}  // namespace vecgame::detail
