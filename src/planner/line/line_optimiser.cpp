#include "planner/line/line_optimiser.hpp"

#include "planner/line/newton.hpp"

namespace vecgame::detail::planning {
namespace {

/// The price of steering at the greatest rate, as a share of the time that it lasts.
constexpr double kSteeringPrice = 0.04;
/// A line leaves some lock for the controller, and for a car that turns less than it was told.
constexpr double kLineLock = 0.96;
constexpr int kMostNewtonSteps = 12;

/// A piece's cost depends on four knots' offsets, and on the speeds at its own two ends.
class LineProblem : public LineNewton<LineProblem, 2, 6, 4> {
 public:
  LineProblem(const Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
              double bend_price)
      : LineNewton(loop, gates, envelope), bend_price_(bend_price) {
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i)
      unknowns_[slot(i) + 1] = std::max(0.95 * loop[i].speed, 1e-3 * envelope.car.top_speed);
  }

  Stencil<std::ptrdiff_t> slots(std::ptrdiff_t i) const {
    return {slot(i - 1), slot(i), slot(i + 1), slot(i + 2), slot(i) + 1, slot(i + 1) + 1};
  }

  template <class Number>
  auto cost(const Stencil<Number>& z, std::ptrdiff_t i, double barrier) const {
    using std::sqrt;
    const Envelope& e = envelope_;
    const double size = e.car.length;
    const Chord in = chord(i - 1, z[0], z[1]), out = chord(i, z[1], z[2]);
    const Number bend = in.curvature_to(out), &speed = z[4], &offset = z[1];
    const Number mean_speed = (z[4] + z[5]) / 2.0, seconds = out.length / mean_speed;
    const Number pedal = (z[5] - z[4]) / (seconds * e.grip);
    const Number sideways = speed * speed * bend / e.grip;
    const Number steering =
        (out.curvature_to(chord(i + 1, z[2], z[3])) - bend) * e.turn_time(mean_speed) / seconds;
    const double duration = value_of(seconds) / scale_;

    PieceCost<Number, 6> cost{barrier};
    cost.add(seconds / scale_ * (1.0 + kSteeringPrice / 2 * steering * steering));
    cost.square(bend_price_, bend * sqrt(out.length * size));
    cost.bend(duration * kSteeringPrice, steering);
    cost.bend(duration * (2 + damping_), mean_speed / value_of(mean_speed));
    cost.bend(duration, (z[2] - z[1]) / value_of(out.length));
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

    place(i, offset, Number(in.slope_to(out, rungs_[i].left) - bend * e.slip_arm(speed)), cost);
    return cost;
  }

 private:
  double bend_price_;
};

}  // namespace

void optimise_line(Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
                   double barrier, double last_barrier, double bend_price) {
  loop.find_speeds(envelope, false);
  LineProblem problem(loop, gates, envelope, bend_price);
  problem.solve(barrier, last_barrier, kMostNewtonSteps);
  problem.move(loop);
}

}  // namespace vecgame::detail::planning
