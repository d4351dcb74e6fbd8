#pragma once

// The damped Newton method that finds a line. Each knot has a few unknowns, and each piece of the
// cost depends on those of a few neighbours.

#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

#include "planner/line/band_matrix.hpp"
#include "planner/line/corridor.hpp"

namespace vecgame::detail::planning {

template <int kStencil>
using Dual = Eigen::AutoDiffScalar<Eigen::Matrix<double, kStencil, 1, Eigen::DontAlign>>;

inline double value_of(double number) { return number; }
template <class Slopes>
double value_of(const Eigen::AutoDiffScalar<Slopes>& number) {
  return number.value();
}

/// Adds up one piece's cost, and for dual numbers its Gauss-Newton model too. Costs are in time
/// scales, and limits are shares of themselves or in car lengths.
template <class Number, int kStencil>
struct PieceCost {
  static constexpr bool kDerives = !std::is_same_v<Number, double>;
  /// What a limit costs once it is broken, for the square of the excess.
  static constexpr double kStiffness = 2000;

  void add(const Number& term) {
    value += value_of(term);
    lean(1, term);
  }
  void square(double weight, const Number& term) {
    value += weight * value_of(term) * value_of(term) / 2;
    lean(weight * value_of(term), term);
    bend(weight, term);
  }
  /// Keeps `term` from `least` to `most`. Returns the force with which the upper limit pushes.
  double limit(double least, const Number& term, double most) {
    const auto [up, up_rate] = force(value_of(term) - most);
    const auto [down, down_rate] = least > -kNoLimit ? force(least - value_of(term)) : Force{};
    lean(up - down, term);
    bend(up_rate + down_rate, term);
    return up;
  }
  void lean(double weight, const Number& term) {
    if constexpr (kDerives) {
      for (int i = 0; i < kStencil; ++i) slope[i] += weight * term.derivatives()[i];
    }
  }
  void bend(double weight, const Number& term) {
    if constexpr (kDerives) {
      for (int i = 0; i < kStencil; ++i) {
        const double scaled = weight * term.derivatives()[i];
        if (scaled == 0) continue;
        for (int j = 0; j < kStencil; ++j) curve[i][j] += scaled * term.derivatives()[j];
      }
    }
  }
  double total() const { return value + barrier * std::log(forces); }

  struct Force {
    double push = 0, rate = 0;
  };
  /// Well inside a limit this is a logarithmic barrier, and beyond it a quadratic penalty.
  Force force(double excess) {
    const double root = std::sqrt(excess * excess + 4 * barrier / kStiffness);
    const double push =
        excess > 0 ? kStiffness * (excess + root) / 2 : 2 * barrier / (root - excess);
    value += push * push / (2 * kStiffness);
    forces *= push / barrier;
    return {push, push / root};
  }

  double barrier = 0;
  double value = 0, forces = 1;
  std::array<double, kStencil> slope{};
  std::array<std::array<double, kDerives ? kStencil : 0>, kStencil> curve{};
};

/// The way across the road on which a knot moves.
struct Rung {
  Point left;
  double curvature = 0;
  std::array<Gate, 3> gates;  ///< Of the rear disc, the middle one and the front one.
};

/// From one knot to the next, once both have moved.
template <class Number>
struct Chord {
  /// By the tangent of half the turn, so that a line that doubles back is never taken for straight.
  Number curvature_to(const Chord& next) const {
    return 4.0 * (x * next.y - y * next.x) /
           ((length * next.length + x * next.x + y * next.y + 1e-12) * (length + next.length));
  }
  /// The sine of the angle, between this one and the next, towards `left`.
  Number slope_to(const Chord& next, Point left) const {
    return ((x + next.x) * left.x + (y + next.y) * left.y) / (length + next.length);
  }

  Number x, y, length;
};

/// A knot's first unknown is its offset, and its second its speed. `Problem` has `slots(i)`, the
/// unknowns of piece `i`, and `cost(z, i, barrier)` for their values.
template <class Problem, int kPerKnot, int kStencil, int kKnotsSpanned>
class LineNewton {
 public:
  /// Lowers the barrier step by step.
  void solve(double barrier, double last_barrier, int most_steps) {
    for (; barrier > 0.9 * last_barrier; barrier /= 4) {
      for (int step = 0; step < most_steps && improve(barrier); ++step) {
      }
    }
  }

  void move(Loop& loop) const {
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i)
      loop.knots[i].at = moved(loop.knots[i].at, rungs_[i].left, unknowns_[slot(i)]);
  }

 protected:
  template <class Number>
  using Stencil = std::array<Number, kStencil>;

  LineNewton(const Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope)
      : loop_(loop),
        envelope_(envelope),
        scale_(time_scale(envelope.car)),
        unknowns_(kPerKnot * loop.size()) {
    const double reach = envelope.disc_arm / loop.piece(0);
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
      const Point along = loop.along(i);
      Rung& rung = rungs_.emplace_back(Rung{{-along.y, along.x}, loop.curvature(i)});
      for (int disc = 0; disc < 3; ++disc) {
        const double place = static_cast<double>(i) + (disc - 1) * reach, whole = std::floor(place);
        const auto before = static_cast<std::ptrdiff_t>(whole);
        const Gate &from = gates[loop.index(before)], &to = gates[loop.index(before + 1)];
        rung.gates[disc] = {from.left + (place - whole) * (to.left - from.left),
                            from.right + (place - whole) * (to.right - from.right)};
      }
    }
  }

  /// Where a knot's unknowns begin. The line is folded in half, which brings a loop's two ends
  /// together and so keeps the matrix banded.
  std::ptrdiff_t slot(std::ptrdiff_t knot) const {
    const std::ptrdiff_t i = loop_.index(knot);
    return kPerKnot * (2 * i < loop_.size() ? 2 * i : 2 * (loop_.size() - 1 - i) + 1);
  }

  template <class Number>
  Chord<Number> chord(std::ptrdiff_t i, const Number& from_offset, const Number& to_offset) const {
    using std::sqrt;
    const Point old = between(loop_.at(i), loop_.at(i + 1));
    const Point from = rungs_[loop_.index(i)].left, to = rungs_[loop_.index(i + 1)].left;
    const Number x = old.x + to_offset * to.x - from_offset * from.x,
                 y = old.y + to_offset * to.y - from_offset * from.y;
    return {x, y, sqrt(x * x + y * y + 1e-12)};
  }

  /// Keeps the body, at this offset and this angle to the old line, within the gates and near its
  /// anchor.
  template <class Number>
  void place(std::ptrdiff_t i, const Number& offset, const Number& angle,
             PieceCost<Number, kStencil>& cost) const {
    // Of a firmly held knot's squared distance from its anchor, for each car length of line.
    constexpr double kAnchorPrice = 60;
    const Rung& rung = rungs_[i];
    const double size = envelope_.car.length;
    for (int disc = 0; disc < 3; ++disc) {
      const double arm = (disc - 1) * envelope_.disc_arm;
      cost.limit(rung.gates[disc].right / size,
                 (offset + arm * angle - rung.curvature * arm * arm / 2) / size,
                 rung.gates[disc].left / size);
    }
    const Knot& knot = loop_[i];
    cost.square(kAnchorPrice * knot.hold * loop_.piece(i) / size,
                (offset - dot(rung.left, between(knot.at, knot.anchor))) / size);
  }

  template <class Number>
  Stencil<Number> stencil(const std::vector<double>& unknowns, std::ptrdiff_t i) const {
    const auto where = problem().slots(i);
    Stencil<Number> z;
    for (int k = 0; k < kStencil; ++k) {
      if constexpr (std::is_same_v<Number, double>) {
        z[k] = unknowns[where[k]];
      } else {
        z[k] = Number(unknowns[where[k]], kStencil, k);
      }
    }
    return z;
  }

  /// One step. Returns false once there is next to nothing left to gain.
  bool improve(double barrier) {
    // A step that gains less than this share of the barrier, for each knot, is the last.
    constexpr double kTolerance = 0.03;
    const double before = linearise(barrier);
    std::vector<double> step = slope_;
    curve_.solve(step);
    std::vector<double> tried(step.size());
    for (double share = 1; share > 1e-3; share *= 0.4) {
      for (std::size_t k = 0; k < step.size(); ++k) {
        tried[k] = unknowns_[k] - share * step[k];
        if (k % kPerKnot == 1) tried[k] = std::max(tried[k], unknowns_[k] / 2);
      }
      double after = 0;
      for (std::ptrdiff_t i = 0; i < loop_.pieces(); ++i)
        after += problem().cost(stencil<double>(tried, i), i, barrier).total();
      if (!(after < before)) continue;
      unknowns_.swap(tried);
      damping_ = std::clamp(damping_ * (share == 1 ? 0.4 : 2), 1e-3, 1e3);
      return share < 0.3 ||
             before - after > kTolerance * barrier * static_cast<double>(loop_.size());
    }
    return false;
  }

  const Loop& loop_;
  const Envelope& envelope_;
  double scale_, damping_ = 1;
  std::vector<Rung> rungs_;
  std::vector<double> unknowns_;

 private:
  const Problem& problem() const { return static_cast<const Problem&>(*this); }

  double linearise(double barrier) {
    slope_.assign(unknowns_.size(), 0);
    curve_.reset(unknowns_.size());
    double total = 0;
    for (std::ptrdiff_t i = 0; i < loop_.pieces(); ++i) {
      const auto cost = problem().cost(stencil<Dual<kStencil>>(unknowns_, i), i, barrier);
      const auto where = problem().slots(i);
      total += cost.total();
      for (int a = 0; a < kStencil; ++a) {
        slope_[where[a]] += cost.slope[a];
        for (int b = 0; b < kStencil; ++b) {
          if (where[a] <= where[b]) curve_(where[a], where[b]) += cost.curve[a][b];
        }
      }
    }
    return total;
  }

  std::vector<double> slope_;
  BandMatrix<(2 * kKnotsSpanned - 1) * kPerKnot - 1> curve_;
};

}  // namespace vecgame::detail::planning
