// How a planned car moves, and where it is on the race line. Highway includes this once for each
// instruction set.
#if defined(VECGAME_PLANNER_MODEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_PLANNER_MODEL_INL
#undef VECGAME_PLANNER_MODEL_INL
#else
#define VECGAME_PLANNER_MODEL_INL
#endif

#include "planner/optimiser/prices.hpp"
#include "planner/optimiser/problem.hpp"
#include "planner/optimiser/real-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {

/// The state, and then the inputs: the acceleration, and the rate of the curvature.
enum Entry { kX, kY, kCourse, kSpeed, kBend, kPedal, kSteer, kEntries, kStates = kPedal };

/// One step of a path, with its place on the race line.
struct Stage {
  Real z[kEntries];
  Real s, offset;
  Real cos, sin, course, bend, speed;  ///< The line's, there.
  Real lock, rate, brake;              ///< Its factors on the limits.
  Real stretch;                        ///< Of `s`, for a move along the line at this offset.
};

HWY_INLINE Real post_index(const Problem& problem, Real place) {
  // Written so that a NaN gives the first post.
  const auto last = static_cast<float>(problem.posts.size() - 1);
  return select(place > 0, min(round(place), last), 0);
}

/// Projects the stage onto the circle that fits the line at the post nearest to `near`.
HWY_INLINE void locate(const Problem& problem, Real near, Stage& at) {
  const Real index = post_index(problem, near * (1 / problem.post_step));
  Real post[10];
  gather(problem.posts.data(), offsetof(Post, x), index, post);
  const auto& [x, y, cos, sin, course, bend, speed, lock, rate, brake] = post;
  const Real dx = at.z[kX] - x, dy = at.z[kY] - y, offset = dy * cos - dx * sin;
  at.stretch = 1 / max(1 - bend * offset, 0.3F);
  const Real along = (dx * cos + dy * sin) * at.stretch, turn = clamp(along * bend, -0.5F, 0.5F);
  at.s = index * problem.post_step + along;
  at.offset = offset - turn * along / (2 * at.stretch);
  at.cos = cos - turn * sin;
  at.sin = sin + turn * cos;
  at.course = course + turn;
  at.bend = bend;
  at.speed = speed;
  at.lock = lock;
  at.rate = rate;
  at.brake = brake;
}

/// Turns fields that are each followed by their rise into their values at `s`, and their slopes.
template <std::size_t kCount>
HWY_INLINE void between_posts(const Problem& problem, std::size_t first, Real s,
                              Real (&found)[kCount]) {
  const Real place = s * (1 / problem.post_step), index = post_index(problem, place - 0.5F);
  gather(problem.posts.data(), first, index, found);
  const Real share = clamp(place - index, 0, 1);
  VECGAME_UNROLL for (std::size_t k = 0; k < kCount; k += 2) {
    found[k] += share * found[k + 1];
    found[k + 1] = found[k + 1] * (1 / problem.post_step);
  }
}

struct Gateway {
  Real left, left_slope, right, right_slope;
};

HWY_INLINE Gateway gate_at(const Problem& problem, Real s) {
  Real gate[4];
  between_posts(problem, offsetof(Post, left), s, gate);
  return {gate[0], gate[1], gate[2], gate[3]};
}

HWY_INLINE Real post_field(const Problem& problem, std::size_t field, Real s) {
  Real found[1];
  gather(problem.posts.data(), field, post_index(problem, s * (1 / problem.post_step)), found);
  return found[0];
}

/// From the body's heading to its course, for a unit of curvature.
HWY_INLINE Real slip_arm(const Limits& limits, Real speed) {
  return limits.rear - limits.drift * speed * speed;
}

/// The time that the curvature takes to change by one.
HWY_INLINE Real turn_time(const Limits& limits, Real speed) {
  return 1 / limits.lock_rate + speed * speed * (1 / limits.jerk);
}

/// The range of one input. At an end that is a limit on the state, that state feeds back.
struct Range {
  Real least, most;
  Mask least_is_state, most_is_state;
};

HWY_INLINE Range pedal_range(const Problem& problem, int t, const Stage& at, Real cap) {
  const Real speed = at.z[kSpeed], sideways = speed * speed * at.z[kBend];
  const Real spare = sqrt(max(1 - sideways * sideways, 0.07F));
  const float brakes =
      problem.limits.brake * (1 - kLaterBrakeLoss * std::min(static_cast<float>(t) / 6, 1.0F));
  const Real brake = -max(min(spare, brakes), problem.limits.brake * at.brake),
             drive = min(spare, problem.limits.drive);
  const Real to_rest = speed * (-1 / problem.step), to_cap = (cap - speed) * (1 / problem.step);
  // A cap is no emergency, so it gets only the braking that the bend leaves of the planned grip.
  const Real eased = min(sideways * sideways * (1 / problem.limits.grip) - problem.limits.grip,
                         -float{kLeastBraking});
  const Real least = max(brake, to_rest), slowest = max(least, eased);
  return {least, max(min(drive, to_cap), slowest), to_rest > brake,
          hn::And(to_cap<drive, to_cap> slowest)};
}

HWY_INLINE Range steer_range(const Problem& problem, const Stage& at) {
  const Limits& limits = problem.limits;
  const Real speed = at.z[kSpeed] + problem.step * at.z[kPedal], squared = speed * speed;
  const Real most =
      1 / max((1 + limits.understeer * squared) / (limits.lock * at.lock), squared * 1.04F);
  const Real rate = at.rate / turn_time(limits, at.z[kSpeed]);
  const Real to_right = (-most - at.z[kBend]) * (1 / problem.step),
             to_left = (most - at.z[kBend]) * (1 / problem.step);
  return {clamp(to_right, -rate, rate), clamp(to_left, -rate, rate), to_right > -rate,
          to_left < rate};
}

/// One step with the inputs held. Turning the wheels swings the centre's course at once, by as
/// much as the body slips.
struct Motion {
  HWY_INLINE Motion(const Problem& problem, const Stage& at)
      : step(problem.step),
        way(step * (at.z[kSpeed] + step / 2 * at.z[kPedal])),
        bend(at.z[kBend] + step / 2 * at.z[kSteer]),
        lead(max(slip_arm(problem.limits, at.z[kSpeed]), 0)),
        turn(way * bend + lead * step * at.z[kSteer]),
        chord(direction(at.z[kCourse] + 0.5F * turn - way * (step / 12) * at.z[kSteer])) {}

  HWY_INLINE void apply(const Stage& at, Stage& next) const {
    const Real length = way * (1 - turn * turn * (1.0F / 24));
    next.z[kX] = at.z[kX] + length * chord.cos;
    next.z[kY] = at.z[kY] + length * chord.sin;
    next.z[kCourse] = at.z[kCourse] + turn;
    next.z[kSpeed] = max(at.z[kSpeed] + step * at.z[kPedal], 0);
    next.z[kBend] = at.z[kBend] + step * at.z[kSteer];
  }

  /// A gradient by the next state, as one by this state and its inputs.
  HWY_INLINE void pull(const Real (&by)[kStates], Real (&back)[kEntries]) const {
    const Real by_chord = way * (by[kY] * chord.cos - by[kX] * chord.sin);
    const Real by_turn = by[kCourse] + 0.5F * by_chord;
    const Real by_way = by[kX] * chord.cos + by[kY] * chord.sin + bend * by_turn;
    back[kX] = by[kX];
    back[kY] = by[kY];
    back[kCourse] = by[kCourse] + by_chord;
    back[kSpeed] = by[kSpeed] + step * by_way;
    back[kBend] = by[kBend] + way * by_turn;
    back[kPedal] = step * (by[kSpeed] + step / 2 * by_way);
    back[kSteer] =
        step * (by[kBend] + (0.5F * way + lead) * by_turn - way * (1.0F / 12) * by_chord);
  }

  float step;
  Real way, bend, lead, turn;
  Direction chord;
};

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
