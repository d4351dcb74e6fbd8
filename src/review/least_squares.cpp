#include "review/least_squares.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

namespace vecgame::detail {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Cauchy's loss: a miss of this size counts half.
constexpr double kLargeMiss = 2.5;
/// A model's own errors come again on every lap, and do not average out. So however long a drive
/// is, it leaves the doubts that this many stretches would.
constexpr double kTellingStretches = 3;

class Fitter {
 public:
  Fitter(const std::vector<Unknown>& unknowns, std::size_t stretches, const Misses& misses,
         double alike)
      : unknowns_(unknowns), stretches_(stretches), misses_(misses), alike_(alike) {}

  double cost(const VectorXd& values) const {
    double sum = 0;
    for (std::size_t s = 0; s < stretches_; ++s) {
      for (const double miss : misses_(values, s))
        sum += kLargeMiss * kLargeMiss * std::log1p(std::pow(miss / kLargeMiss, 2)) / alike_;
    }
    return sum + from_prior(values).squaredNorm();
  }

  /// The normal equations, in units of each unknown's spread.
  struct Normal {
    MatrixXd curvature, scatter;
    VectorXd slope;
  };

  Normal linearise(const VectorXd& values) const {
    const MatrixXd prior = MatrixXd::Identity(values.size(), values.size());
    Normal normal{prior, prior, from_prior(values)};
    for (std::size_t s = 0; s < stretches_; ++s) {
      const VectorXd here = misses_at(values, s);
      MatrixXd by = MatrixXd::Zero(here.size(), values.size());
      for (Eigen::Index k = 0; k < values.size(); ++k) {
        if (unknowns_[k].spread == 0) continue;
        const double step =
            values[k] + 0.01 * unknowns_[k].spread > unknowns_[k].most ? -0.01 : 0.01;
        VectorXd nudged = values;
        nudged[k] += step * unknowns_[k].spread;
        by.col(k) = (misses_at(nudged, s) - here) / step;
      }
      const VectorXd weights = (1 + (here / kLargeMiss).array().square()).inverse() / alike_;
      const MatrixXd weighted = by.transpose() * weights.asDiagonal();
      const VectorXd slope = weighted.lazyProduct(here);
      normal.curvature += weighted.lazyProduct(by);
      normal.slope += slope;
      normal.scatter += slope.lazyProduct(slope.transpose());
    }
    return normal;
  }

  /// An unknown that is pressed against a bound stays there, and the rest make up for it.
  VectorXd stepped(VectorXd values, Normal normal, double damping) const {
    normal.curvature.diagonal() *= 1 + damping;
    for (Eigen::Index k = 0; k < values.size(); ++k) {
      if (normal.slope[k] > 0 ? values[k] <= unknowns_[k].least : values[k] >= unknowns_[k].most)
        normal.curvature(k, k) *= 1e12;
    }
    const VectorXd step = normal.curvature.ldlt().solve(-normal.slope);
    for (Eigen::Index k = 0; k < values.size(); ++k) {
      const Unknown& each = unknowns_[k];
      if (each.spread > 0)
        values[k] = std::clamp(values[k] + each.spread * step[k], each.least, each.most);
    }
    return values;
  }

  /// What the misses' sizes imply, and what the stretches' disagreement does.
  MatrixXd covariance(const Normal& normal) const {
    const Eigen::Index size = normal.slope.size();
    VectorXd spreads(size);
    for (Eigen::Index k = 0; k < size; ++k) spreads[k] = unknowns_[k].spread;
    const MatrixXd prior = MatrixXd::Identity(size, size),
                   inverse = normal.curvature.ldlt().solve(prior);
    const double share =
        kTellingStretches / std::max(static_cast<double>(stretches_), kTellingStretches);
    const MatrixXd sum = inverse.lazyProduct(normal.scatter - prior).eval().lazyProduct(inverse) +
                         (prior + share * (normal.curvature - prior)).ldlt().solve(prior);
    return spreads.asDiagonal() * sum * spreads.asDiagonal();
  }

 private:
  VectorXd misses_at(const VectorXd& values, std::size_t stretch) const {
    const std::vector<double> found = misses_(values, stretch);
    return VectorXd::Map(found.data(), std::ssize(found));
  }

  VectorXd from_prior(const VectorXd& values) const {
    VectorXd away = VectorXd::Zero(values.size());
    for (Eigen::Index k = 0; k < values.size(); ++k) {
      if (unknowns_[k].spread > 0) away[k] = (values[k] - unknowns_[k].value) / unknowns_[k].spread;
    }
    return away;
  }

  const std::vector<Unknown>& unknowns_;
  std::size_t stretches_;
  const Misses& misses_;
  double alike_;
};

}  // namespace

Fitted least_squares(const std::vector<Unknown>& unknowns, VectorXd start, std::size_t stretches,
                     const Misses& misses, double alike, int rounds) {
  constexpr double kSettled = 0.05, kMostDamping = 1e3;
  const Fitter fitter(unknowns, stretches, misses, alike);
  Fitted fit{std::move(start), {}, 0};
  fit.cost = fitter.cost(fit.values);
  Fitter::Normal normal = fitter.linearise(fit.values);
  for (double damping = 1e-2; rounds > 0 && damping < kMostDamping;) {
    const VectorXd tried = fitter.stepped(fit.values, normal, damping);
    const double cost = fitter.cost(tried), gain = fit.cost - cost;
    damping *= gain > 0 ? 0.15 : 8;
    if (!(gain > 0)) continue;
    fit.values = tried;
    fit.cost = cost;
    normal = fitter.linearise(fit.values);
    rounds = gain < kSettled ? 0 : rounds - 1;
  }
  fit.covariance = fitter.covariance(normal);
  return fit;
}

}  // namespace vecgame::detail
