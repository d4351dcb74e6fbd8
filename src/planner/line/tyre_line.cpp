// The line's shape gives the forces that the car needs, and the body's heading and the steering
// give those that the tyres make. An augmented Lagrangian brings the two together.
#include "planner/line/tyre_line.hpp"

#include "planner/line/newton.hpp"
#include "world/single_track.hpp"

namespace vecgame::detail::planning {
namespace {

/// The price of a force that the tyres do not make, for its square in grips, in a time scale.
constexpr double kMismatchPrice = 30;
/// A lap is drivable if no such force is greater than this many grips.
constexpr double kMostMismatch = 0.05;
/// The prices of steering at the greatest rate, and of changing the pedal by a grip in a time
/// scale, as shares of the time that each lasts.
constexpr double kServoPrice = 0.03, kJerkPrice = 0.003;
/// What the controller is left: the line has this much slip of the body, in radians, and these
/// shares of the lock, of the servo's rate and of the envelope's brakes and curvature.
constexpr double kMostDrift = 0.22, kOfLock = 0.95, kOfRate = 0.7, kOfBrakes = 0.97, kOfBend = 0.96;
/// Limits are held at the knots, and this leaves room for what lies between them.
constexpr double kOfCircle = 0.975;
/// Front tyres at their peak run wide, but rear ones spin the car.
constexpr std::array kMostShares = {1.0, 0.93};
/// The first and last barrier of each round.
constexpr std::array<std::array<double, 2>, 2> kTyreRounds = {{{0.016, 0.004}, {0.004, 0.000125}}};
constexpr int kMostTyreSteps = 10;
constexpr TyreCurve kLineTyres = {0.7};

/// A knot's unknowns are its offset, its speed, the body's angle to the old line, and the steering.
class TyreProblem : public LineNewton<TyreProblem, 4, 12, 3> {
 public:
  TyreProblem(const Loop& loop, const std::vector<Gate>& gates, const Envelope& envelope,
              const Chassis& chassis)
      : LineNewton(loop, gates, envelope), chassis_(chassis), shifts_(loop.size()) {
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
      std::ranges::copy(std::array{0.0, loop[i].speed, -loop[i].slip, loop[i].steering},
                        &unknowns_[slot(i)]);
      turns_.push_back(turn_between(loop.along(i), loop.along(i + 1)));
    }
  }

  Stencil<std::ptrdiff_t> slots(std::ptrdiff_t i) const {
    Stencil<std::ptrdiff_t> all{};
    for (int k = 0; k < 12; ++k) all[k] = slot(i - 1 + k % 3) + k / 3;
    return all;
  }

  template <class Number>
  auto cost(const Stencil<Number>& z, std::ptrdiff_t i, double barrier) const {
    const Envelope& e = envelope_;
    const Motion<Number> at = motion(z, i);
    const Number &offset = z[1], &speed = z[4], &angle = z[7], &wheels = z[10];
    const double duration = value_of(at.seconds) / scale_, lock = kOfLock * e.car.max_steering;
    const Number turning = (z[11] - wheels) / at.seconds,
                 steering = turning / (kOfRate * e.car.steering_rate);

    PieceCost<Number, 12> cost{barrier};
    cost.add(at.seconds / scale_);
    cost.square(duration_at(i) * kServoPrice, steering);
    cost.square(duration_at(i) * kJerkPrice, at.jerk * (scale_ / e.car.grip));
    cost.bend(duration * (2 + damping_), speed / value_of(speed));
    cost.bend(duration, (z[2] - offset) / loop_.piece(i));
    cost.bend(duration * damping_, at.bend * e.car.length);
    cost.bend(duration * damping_, wheels);
    cost.bend(duration * damping_, angle);
    cost.bend(duration * damping_ / 100, offset / e.car.length);

    for (const int axle : {0, 1}) {
      const double grip = std::min(e.axle_share, kMostShares[axle]) * e.car.grip;
      cost.square(duration_at(i) * kMismatchPrice, at.mismatch[axle] + shifts_[i][axle]);
      within_circle<Number>(at.pedal / grip, at.needed[axle] / grip, 1, cost);
    }
    cost.limit(-kOfBrakes * e.brake / e.grip, at.pedal / e.grip, e.drive / e.grip);
    // Not every car is slowed by its tyres' scrub, so the line does not count on that.
    const Number along = at.along / (e.axle_share * e.car.grip),
                 across = speed * speed * at.bend / (e.axle_share * e.car.grip);
    within_circle(along, across, kOfCircle, cost);
    cost.limit(-kNoLimit, (speed - z[5]) / (at.seconds * most_braking(chassis_, e.car.grip)),
               kOfCircle);
    cost.limit(-kNoLimit, speed / loop_[i].cap, 1);
    cost.limit(-1, at.slip / kMostDrift, 1);
    cost.limit(-1, at.bend / (kOfBend * e.lock), 1);
    cost.limit(-1, steering, 1);
    cost.limit(-1, (wheels + chassis_.steering_lag * turning) / lock, 1);
    place(i, offset, angle, cost);
    return cost;
  }

  /// Moves the multipliers. Returns the worst mismatch.
  double shift() {
    double worst = 0;
    for (std::ptrdiff_t i = 0; i < loop_.size(); ++i) {
      const auto mismatch = motion(stencil<double>(unknowns_, i), i).mismatch;
      for (const int axle : {0, 1}) {
        shifts_[i][axle] += mismatch[axle];
        worst = std::max(worst, std::abs(mismatch[axle]));
      }
    }
    return worst;
  }

  void write(Loop& loop) const {
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i) {
      const Stencil<double> z = stencil<double>(unknowns_, i);
      Knot& knot = loop.knots[i];
      knot.slip = motion(z, i).slip;
      knot.steering = z[10];
    }
    for (std::ptrdiff_t i = 0; i < loop.size(); ++i)
      loop.knots[i].speed = std::min(unknowns_[slot(i) + 1], loop[i].cap);
    move(loop);
  }

 private:
  template <class Number>
  struct Motion {
    Number seconds;  ///< To the next knot.
    Number bend, slip, along, pedal, jerk;
    /// Of the front axle and the rear one: the force that is needed, as the acceleration of a car
    /// whose whole weight it bore; and what its tyres make beyond that, in grips.
    std::array<Number, 2> needed, mismatch;
  };

  template <class Number>
  static void within_circle(const Number& along, const Number& across, double radius,
                            PieceCost<Number, 12>& cost) {
    const double push = cost.limit(-kNoLimit, along * along + across * across, radius * radius);
    cost.bend(2 * push, along);
    cost.bend(2 * push, across);
  }

  double duration_at(std::ptrdiff_t i) const { return loop_.piece(i) / loop_[i].speed / scale_; }

  template <class Number>
  Motion<Number> motion(const Stencil<Number>& z, std::ptrdiff_t i) const {
    using std::cos, std::sin, std::sqrt;
    const Car& car = envelope_.car;
    const Chord in = chord(i - 1, z[0], z[1]), out = chord(i, z[1], z[2]);
    const Number &speed = z[4], &wheels = z[10];
    const Number before = 2.0 * in.length / (z[3] + speed),
                 after = 2.0 * out.length / (speed + z[5]), per_time = 2.0 / (before + after);
    const Number yaw_in = (turns_[loop_.index(i - 1)] + z[7] - z[6]) / before,
                 yaw_out = (turns_[i] + z[8] - z[7]) / after;
    const Number gain_in = (speed - z[3]) / before, gain_out = (z[5] - speed) / after;
    const Number bend = in.curvature_to(out), slip = in.slope_to(out, rungs_[i].left) - z[7];
    const Number along = (gain_in + gain_out) / 2.0, across = speed * speed * bend;
    const Number sine = sin(slip), cosine = cos(slip), facing = cos(wheels);
    const Number sideways = along * sine + across * cosine;
    const Number moment = (yaw_out - yaw_in) * per_time * (chassis_.inertia / chassis_.mass);
    const Number front = (sideways * car.rear_axle + moment) / (facing * wheelbase(car));
    const Number rear = (sideways * car.front_axle - moment) / wheelbase(car);
    const Number pedal = along * cosine - across * sine + front * sin(wheels);

    const double whole = chassis_.friction * kGravity;
    const Number load = (car.rear_axle - pedal * (chassis_.height / kGravity)) / wheelbase(car);
    const Number left = 1.0 - pedal * pedal / (whole * whole);
    const Number softening = kLineTyres.softening / (value_of(left) > 0.1 ? left : Number(0.1));
    const Number swing = (yaw_in + yaw_out) / (2.0 * speed);
    const auto share = [&](const Number& linear) -> Number {
      return linear / sqrt(1.0 + softening * linear * linear);
    };
    const std::array<Number, 2> needed = {front / load, rear / (1.0 - load)};
    return {after,
            bend,
            slip,
            along,
            pedal,
            (gain_out - gain_in) * per_time,
            needed,
            {share(chassis_.front_stiffness * (wheels - slip - car.front_axle * swing)) -
                 needed[0] / whole,
             share(chassis_.rear_stiffness * (car.rear_axle * swing - slip)) - needed[1] / whole}};
  }

  const Chassis& chassis_;
  std::vector<double> turns_;  ///< Of the old line, from each knot to the next.
  std::vector<std::array<double, 2>> shifts_;
};

}  // namespace

bool optimise_on_tyres(Loop& loop, const Corridor& corridor, double first_s,
                       const Envelope& envelope, const Chassis& chassis) {
  Loop tried = loop;
  const Tyres tyres(envelope.car, chassis, kUsualTyres, 0);
  for (std::ptrdiff_t i = 0; i < tried.size(); ++i) {
    Knot& knot = tried.knots[i];
    knot.speed *= 0.9;
    const double bend = tried.curvature(i);
    const Axles slips = tyres.slips_for(envelope.car, knot.speed * knot.speed * bend, 0);
    knot.slip = bend * envelope.car.rear_axle - slips.rear;
    knot.steering = bend * wheelbase(envelope.car) + slips.front - slips.rear;
  }
  double mismatch = 0;
  for (const auto& [first, last] : kTyreRounds) {
    tried = tried.resampled(loop.piece(0));
    const std::vector<Gate> gates = corridor.gates(tried, first_s);
    TyreProblem problem(tried, gates, envelope, chassis);
    for (double barrier = first; barrier > 0.9 * last; barrier /= 2) {
      problem.solve(barrier, barrier, kMostTyreSteps);
      mismatch = problem.shift();
    }
    problem.write(tried);
  }
  if (!(mismatch < kMostMismatch)) return false;
  loop = std::move(tried);
  return true;
}

}  // namespace vecgame::detail::planning
