#include "planner/line/line_optimiser.hpp"

#include <Eigen/Core>
#include <unsupported/Eigen/AutoDiff>

#include "planner/line/band_matrix.hpp"

namespace vecgame::detail::planning {
namespace {

/// A piece's cost depends on four knots' offsets, and on the speeds at its own two ends.
constexpr int kStencil = 6;
using Dual = Eigen::AutoDiffScalar<Eigen::Matrix<double, kStencil, 1, Eigen::DontAlign>>;

// Costs are in time scales, and limits are shares of themselves or in car lengths.
/// What a limit costs once it is broken, for the square of the excess.
constexpr double kStiffness = 2000;
/// The price of steering at the greatest rate, as a share of the time that it lasts.
constexpr double kSteeringPrice = 0.04;
/// A line leaves some lock for the controller, and for a car that turns less than it was told.
constexpr double kLineLock = 0.96;
/// The price of a firmly held knot's squared distance from its anchor, for each car length of line.
constexpr double kAnchorPrice = 60;
constexpr int kMostNewtonSteps = 12;
/// A step that gains less than this share of the barrier, for each knot, is the last.
constexpr double kLineTolerance = 0.03;

double value_of(double number) { return number; }
double value_of(const Dual& number) { return number.value(); }

/// Adds up one piece's cost, and for dual numbers its Gauss-Newton model too.
template <class Number>
struct PieceCost {
  static constexpr bool kDerives = std::is_same_v<Number, Dual>;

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
  std::array<std::array<double, kStencil>, kStencil> curve{};
};

class LineProblem {
 public:
  LineProblem(const Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
              double bend_price)
      : loop_(loop),
        envelope_(envelope),
        bend_price_(bend_price),
        scale_(time_scale(envelope.car)),
        unknowns_(2 * loop.size()) {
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
      unknowns_[slot(i) + 1] = std::max(0.95 * loop[i].speed, 1e-3 * envelope.car.top_speed);
    }
  }

  /// One damped Newton step. Returns false once there is next to nothing left to gain.
  bool improve(double barrier) {
    const double before = linearise(barrier);
    std::vector<double> step = slope_;
    curve_.solve(step);
    std::vector<double> tried(step.size());
    for (double share = 1; share > 1e-3; share *= 0.4) {
      for (std::size_t k = 0; k < step.size(); ++k) {
        tried[k] = unknowns_[k] - share * step[k];
        if (k % 2 == 1) tried[k] = std::max(tried[k], unknowns_[k] / 2);
      }
      double after = 0;
      for (std::ptrdiff_t i = 0; i < loop_.pieces(); ++i)
        after += piece_cost<double>(tried, i, barrier).total();
      if (!(after < before)) continue;
      unknowns_.swap(tried);
      damping_ = std::clamp(damping_ * (share == 1 ? 0.4 : 2), 1e-3, 1e3);
      return share < 0.3 ||
             before - after > kLineTolerance * barrier * static_cast<double>(loop_.size());
    }
    return false;
  }

  void write(Loop& loop) const {
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i)
      loop.knots[i].at = moved(loop.knots[i].at, rungs_[i].left, unknowns_[slot(i)]);
  }

 private:
  struct Rung {
    Point left;
    double curvature = 0;
    std::array<Gate, 3> gates;  ///< Of the rear disc, the middle one and the front one.
  };

  /// Where a knot's offset is among the unknowns; its speed is next. The line is folded in half,
  /// which brings a loop's two ends together and so keeps the matrix banded.
  std::ptrdiff_t slot(std::ptrdiff_t knot) const {
    const std::ptrdiff_t i = loop_.index(knot);
    return 2 * (2 * i < loop_.size() ? 2 * i : 2 * (loop_.size() - 1 - i) + 1);
  }
  std::array<std::ptrdiff_t, kStencil> slots(std::ptrdiff_t i) const {
    return {slot(i - 1), slot(i), slot(i + 1), slot(i + 2), slot(i) + 1, slot(i + 1) + 1};
  }

  double linearise(double barrier) {
    slope_.assign(unknowns_.size(), 0);
    curve_.reset(unknowns_.size());
    double total = 0;
    for (std::ptrdiff_t i = 0; i < loop_.pieces(); ++i) {
      const PieceCost<Dual> cost = piece_cost<Dual>(unknowns_, i, barrier);
      const auto where = slots(i);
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

  template <class Number>
  PieceCost<Number> piece_cost(const std::vector<double>& unknowns, std::ptrdiff_t i,
                               double barrier) const {
    using std::sqrt;
    const Envelope& e = envelope_;
    const double size = e.car.length;
    const auto where = slots(i);
    std::array<Number, kStencil> z;
    for (int k = 0; k < kStencil; ++k) {
      if constexpr (PieceCost<Number>::kDerives) {
        z[k] = Dual(unknowns[where[k]], kStencil, k);
      } else {
        z[k] = unknowns[where[k]];
      }
    }
    std::array<Number, 3> x, y, length;
    for (int k = 0; k < 3; ++k) {
      const Point chord = between(loop_.at(i - 1 + k), loop_.at(i + k));
      const Point from = rungs_[loop_.index(i - 1 + k)].left, to = rungs_[loop_.index(i + k)].left;
      x[k] = chord.x + z[k + 1] * to.x - z[k] * from.x;
      y[k] = chord.y + z[k + 1] * to.y - z[k] * from.y;
      length[k] = sqrt(x[k] * x[k] + y[k] * y[k] + 1e-12);
    }
    // By the tangent of half the turn, so that a line that doubles back is never taken for
    // straight.
    const auto curvature = [&](int k) -> Number {
      return 4.0 * (x[k] * y[k + 1] - y[k] * x[k + 1]) /
             ((length[k] * length[k + 1] + x[k] * x[k + 1] + y[k] * y[k + 1] + 1e-12) *
              (length[k] + length[k + 1]));
    };
    const Number bend = curvature(0), &speed = z[4], &offset = z[1];
    const Number mean_speed = (z[4] + z[5]) / 2.0, seconds = length[1] / mean_speed;
    const Number pedal = (z[5] - z[4]) / (seconds * e.grip);
    const Number sideways = speed * speed * bend / e.grip;
    const Number steering = (curvature(1) - bend) * e.turn_time(mean_speed) / seconds;
    const double duration = value_of(seconds) / scale_;

    PieceCost<Number> cost{barrier};
    cost.add(seconds / scale_ * (1.0 + kSteeringPrice / 2 * steering * steering));
    cost.square(bend_price_, bend * sqrt(length[1] * size));
    cost.bend(duration * kSteeringPrice, steering);
    cost.bend(duration * (2 + damping_), mean_speed / value_of(mean_speed));
    cost.bend(duration, (z[2] - z[1]) / value_of(length[1]));
    cost.bend(duration * damping_, bend * size);
    cost.bend(duration * damping_ / 100, offset / size);

    const Number pressed = sqrt(pedal * pedal + 0.01), load = 1.0 - e.shift * (pressed - 0.1);
    const Number across = sideways / load;
    const double push = cost.limit(-kNoLimit, across * across + pedal * pedal, 1);
    cost.bend(2 * push, across);
    cost.bend(2 * push * (1 + value_of(Number(across * across * e.shift / (load * pressed)))),
              pedal);
    cost.limit(-e.brake / e.grip, pedal, e.drive / e.grip);
    cost.limit(-kNoLimit, speed / loop_[i].cap, 1);
    cost.limit(-kLineLock, bend * (1.0 + e.understeer * speed * speed) / e.lock, kLineLock);
    cost.limit(-1, steering, 1);

    const Rung& rung = rungs_[i];
    const Number angle =
        ((x[0] + x[1]) * rung.left.x + (y[0] + y[1]) * rung.left.y) / (length[0] + length[1]) -
        bend * e.slip_arm(speed);
    for (int disc = 0; disc < 3; ++disc) {
      const double arm = (disc - 1) * e.disc_arm;
      cost.limit(rung.gates[disc].right / size,
                 (offset + arm * angle - rung.curvature * arm * arm / 2) / size,
                 rung.gates[disc].left / size);
    }
    const Knot& knot = loop_[i];
    cost.square(kAnchorPrice * knot.hold * loop_.piece(i) / size,
                (offset - dot(rung.left, between(knot.at, knot.anchor))) / size);
    return cost;
  }

  const Loop& loop_;
  const Envelope& envelope_;
  double bend_price_, scale_;
  double damping_ = 1;
  std::vector<Rung> rungs_;
  std::vector<double> unknowns_, slope_;
  BandMatrix<12> curve_;
};

}  // namespace

void optimise_line(Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
                   double barrier, double last_barrier, double bend_price) {
  loop.find_speeds(envelope, false);
  LineProblem problem(loop, gates, envelope, bend_price);
  for (; barrier > 0.9 * last_barrier; barrier /= 4) {
    for (int step = 0; step < kMostNewtonSteps && problem.improve(barrier); ++step) {
    }
  }
  problem.write(loop);
}

}  // namespace vecgame::detail::planning
