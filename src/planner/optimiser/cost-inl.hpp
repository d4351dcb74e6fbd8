// What one step of a path costs, in units of time. Highway includes this once for each instruction
// set.
#if defined(VECGAME_PLANNER_COST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef VECGAME_PLANNER_COST_INL
#undef VECGAME_PLANNER_COST_INL
#else
#define VECGAME_PLANNER_COST_INL
#endif

#include "planner/optimiser/model-inl.hpp"
#include "planner/optimiser/prices.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {

/// The manoeuvres that fill one vector.
struct Orders {
  Real side[kMostThings], behind[kMostThings];
  Real target, lean, pull, held_to, cap;
  Real firmness;  ///< Below 1 while a new guess is eased round the things in its way.
};

struct Penalty {
  Real value, slope, curve;
};

/// Nothing well below 0, half the square above, and a straight line far above. It sets in
/// smoothly, so that the optimiser feels a limit before it meets it.
HWY_INLINE Penalty hinge(Real weight, Real excess) {
  const Real onset = clamp(excess * (0.5F / kOnset) + 0.5F, 0, 1), square = onset * onset;
  const Real beyond = clamp(excess - kOnset, 0, kKnee), far = max(excess - (kOnset + kKnee), 0);
  const Real slope = kOnset * square + beyond;
  return {weight * (2 * kOnset * kOnset / 3 * square * onset + beyond * (kOnset + 0.5F * beyond) +
                    slope * far),
          weight * slope, weight * onset};
}

HWY_INLINE Penalty square(Real weight, Real miss) {
  return {0.5F * weight * miss * miss, weight * miss, weight};
}

struct Ramp {
  Real value, slope;
};

/// A length that is held from 0 to `most`, and its slope.
HWY_INLINE Ramp ramp(Real value, Real slope, float most) {
  return {clamp(value, 0, most), select(hn::And(value > 0, most > value), slope, 0)};
}

/// A cost, and with `kDerives` its gradient and Gauss-Newton Hessian (the upper half).
template <bool kDerives, int kSize>
struct Sum {
  HWY_INLINE Sum() : value(0) {
    if constexpr (kDerives) {
      VECGAME_UNROLL for (int i = 0; i < kSize; ++i) {
        slope[i] = 0;
        VECGAME_UNROLL for (int j = i; j < kSize; ++j) curve[i][j] = 0;
      }
    }
  }

  /// `by` is the gradient of what is penalised, by the entries `kAt` in rising order.
  template <int... kAt>
  HWY_INLINE void add(const Penalty& penalty, const Real (&by)[sizeof...(kAt)]) {
    value += penalty.value;
    if constexpr (kDerives) {
      constexpr int kEach[] = {kAt...};
      VECGAME_UNROLL for (std::size_t i = 0; i < sizeof...(kAt); ++i) {
        slope[kEach[i]] += penalty.slope * by[i];
        const Real scaled = penalty.curve * by[i];
        VECGAME_UNROLL for (std::size_t j = i; j < sizeof...(kAt); ++j) curve[kEach[i]][kEach[j]] +=
            scaled * by[j];
      }
    }
  }

  Real value, slope[kSize], curve[kSize][kSize];
};

template <bool kDerives>
class StageCost {
 public:
  HWY_INLINE StageCost(const Problem& problem, const Orders& orders, int t, const Stage& at)
      : wall_gap(kFarAway), grip_used(0), problem_(problem), orders_(orders), t_(t), at_(at) {
    if (t < problem.steps) price_inputs();
    const Real speed = at.z[kSpeed], arm = slip_arm(problem.limits, speed);
    const Direction body = direction(at.z[kCourse] - at.z[kBend] * arm - at.course);
    const Disc discs[] = {disc(-problem.limits.disc_arm, body), disc(0, body),
                          disc(problem.limits.disc_arm, body)};
    VECGAME_UNROLL for (const Disc& each : discs) price_walls(each);
    for (std::size_t k = 0; k < problem.things.size(); ++k) price_thing(k, discs[0], discs[2]);
    price_place();
    if (t == problem.steps) price_end();
    sum.value += road_.value;
    if constexpr (kDerives) carry_to_state(2 * problem.limits.drift * speed * at.z[kBend], -arm);
  }

  Sum<kDerives, kEntries> sum;
  Real wall_gap;  ///< Beyond the gate's own.
  Real grip_used;

 private:
  /// The entries of `road_`: the place, the body's heading, and the speed.
  enum { kS, kOffset, kAngle, kPace };
  static constexpr float kFarAway = 1e3F;

  struct Disc {
    Real s, offset, s_by_angle, offset_by_angle, offset_by_s;
  };

  HWY_INLINE Disc disc(float arm, Direction body) const {
    const Real ahead = arm * body.cos, aside = arm * body.sin,
               turn = at_.bend * at_.stretch * ahead;
    return {at_.s + ahead * at_.stretch, at_.offset + aside - 0.5F * turn * ahead,
            -aside * at_.stretch, ahead + turn * aside, -at_.bend * ahead};
  }

  HWY_INLINE void price_inputs() {
    const Limits& limits = problem_.limits;
    const float half = problem_.step / 2;
    const Real per_grip = 1 / (limits.grip * post_field(problem_, offsetof(Post, grip),
                                                        at_.s + half * at_.z[kSpeed]));
    const Real speed = at_.z[kSpeed] + half * at_.z[kPedal],
               bend = at_.z[kBend] + half * at_.z[kSteer];
    const Real lead = max(slip_arm(limits, speed), 0), swing = lead * at_.z[kSteer];
    const Real x = at_.z[kPedal] * per_grip, pressed = sqrt(x * x + kRounding * kRounding);
    const Real per_load = 1 / max(1 - limits.shift * (pressed - kRounding), 0.1F),
               across = per_grip * per_load;
    const Real y = speed * (speed * bend + swing) * across;
    const Real y_by_speed = (2 * speed * bend + swing) * across, y_by_bend = speed * speed * across;
    const Real y_by_steer = half * y_by_bend + speed * lead * across;
    const Real x_curve = 1 + y * y * limits.shift * per_load / pressed;
    const Real excess = 0.5F * (x * x + y * y - 1);
    grip_used = 1 + excess;
    const Penalty friction = hinge(kGripPrice, excess);
    sum.template add<kSpeed, kBend, kPedal, kSteer>(
        friction, {y * y_by_speed, y * y_by_bend, half * y * y_by_speed + x * x_curve * per_grip,
                   y * y_by_steer});
    // The friction circle's own curvature, without which a step would run off along its tangent.
    sum.template add<kSpeed, kBend, kSteer>({0, 0, friction.slope},
                                            {y_by_speed, y_by_bend, y_by_steer});
    sum.template add<kPedal>({0, 0, friction.slope * x_curve}, {per_grip});

    // Under power the front tyres are light, and the lock holds less.
    const Real power = limits.power_understeer * max(at_.z[kPedal], 0),
               wide = limits.understeer + power;
    const Real per_lock = 1 / (limits.lock * at_.lock), turned = abs(bend) * per_lock,
               by_bend = sign(bend) * (1 + wide * speed * speed) * per_lock;
    sum.template add<kSpeed, kBend, kPedal, kSteer>(
        hinge(kLockPrice, turned * (1 + wide * speed * speed) - 1),
        {2 * turned * wide * speed, by_bend,
         select(power > 0, limits.power_understeer * turned * speed * speed, 0), half * by_bend});

    const Real time = turn_time(limits, at_.z[kSpeed]);
    sum.template add<kPedal>(square(kPedalPrice, x), {per_grip});
    sum.template add<kSpeed, kSteer>(
        square(kSteerPrice / (at_.rate * at_.rate), at_.z[kSteer] * time),
        {at_.z[kSteer] * at_.z[kSpeed] * (2 / limits.jerk), time});
  }

  HWY_INLINE void price_walls(const Disc& disc) {
    const Gateway gate = gate_at(problem_, disc.s);
    const Real left = disc.offset - gate.left, right = gate.right - disc.offset;
    const Mask leftish = left > right;
    const Real side = select(leftish, 1, -1),
               slope = select(leftish, gate.left_slope, gate.right_slope);
    wall_gap = min(wall_gap, -max(left, right));
    road_.template add<kS, kOffset, kAngle>(
        hinge(kWallPrice, max(left, right)),
        {side * (disc.offset_by_s - slope), side,
         side * (disc.offset_by_angle - slope * disc.s_by_angle)});
  }

  /// All of a thing's wrong side is shut off, from the end of its wake to its nose.
  HWY_INLINE void price_thing(std::size_t k, const Disc& rear, const Disc& front) {
    const KeepOut& it = problem_.things[k][t_];
    const Real scale = clamp(1 - 0.5F * at_.bend * (at_.offset + it.offset), 0.4F, 1.6F);
    const Real speed = at_.z[kSpeed],
               headway = problem_.limits.reaction + it.wake.per_braking * speed;
    if (any(orders_.behind[k] > 0)) {
      const Ramp gap = ramp(speed * headway - it.wake.its_stop,
                            headway + it.wake.per_braking * speed, it.wake.most > 0 ? kFarAway : 0);
      const Real late = at_.s + gap.value / scale - it.standoff;
      road_.template add<kS, kPace>(hinge(kFollowPrice * orders_.behind[k], max(late, 0) - kOnset),
                                    {1, gap.slope / scale});
    }
    if (t_ == problem_.steps) {
      const Real aimed = select(abs(orders_.target - static_cast<float>(k)) < 0.5F, kPassPrice, 0);
      road_.template add<kS>(hinge(aimed, it.s + it.half_length + kPassLead - at_.s), {-1});
    }
    const Real side = orders_.side[k];
    const Ramp wake = ramp(it.wake.speed * headway - it.wake.its_stop,
                           it.wake.speed * it.wake.per_braking, it.wake.most);
    const Mask near = hn::And(it.half_length + wake.value + kThingReach > abs(at_.s - it.s) * scale,
                              abs(side) > 0);
    if (it.half_width < 0 || !any(near)) return;
    const Real weight = select(near, kThingPrice * orders_.firmness, 0);
    VECGAME_UNROLL for (const Disc* disc : {&rear, &front}) {
      const Real along = (disc->s - it.s) * scale;
      const Mask behind = along < 0;
      const Real lengthwise = it.half_length + select(behind, wake.value, 0) - abs(along);
      const Real across =
          it.half_width - side * (disc->offset - it.offset -
                                  it.tilt * clamp(along, -it.half_length, it.half_length));
      // The depth is the lesser of the two, with the corner rounded.
      const Real share = clamp(0.5F + (lengthwise - across) * (0.5F / kCorner), 0, 1);
      const Real depth = lengthwise + share * (across - lengthwise - kCorner * (1 - share));
      const Real by_offset = -side * share, tilt = select(abs(along) < it.half_length, it.tilt, 0);
      const Real by_s = -scale * (by_offset * tilt + (1 - share) * sign(along));
      const Penalty limit = hinge(weight, depth), room = hinge(weight * kRoomShare, depth + kRoom);
      road_.template add<kS, kOffset, kAngle, kPace>(
          {limit.value + room.value, limit.slope + room.slope, limit.curve + room.curve},
          {by_s + by_offset * disc->offset_by_s, by_offset,
           by_s * disc->s_by_angle + by_offset * disc->offset_by_angle,
           select(behind, (1 - share) * wake.slope, 0)});
    }
  }

  HWY_INLINE void price_place() {
    const float share = t_ == problem_.steps ? 1 - kEarlyProgress
                                             : kEarlyProgress / static_cast<float>(problem_.steps);
    const float price = share * problem_.progress_price;
    road_.template add<kS>({-price * at_.s, -price, 0}, {1});
    Real aim[2] = {0, 0};
    if (problem_.detoured) between_posts(problem_, offsetof(Post, detour), at_.s, aim);
    auto& [wanted, slope] = aim;
    const Mask leans = abs(orders_.lean) > 0;
    if (any(leans)) {
      const Gateway gate = gate_at(problem_, at_.s);
      const Mask left = orders_.lean > 0;
      wanted += abs(orders_.lean) * (select(left, gate.left, gate.right) - wanted);
      slope += abs(orders_.lean) * (select(left, gate.left_slope, gate.right_slope) - slope);
    }
    const Real weight = orders_.pull;
    road_.template add<kS, kOffset>(
        square(t_ == problem_.steps ? weight + kEndOffsetPrice : weight, at_.offset - wanted),
        {-slope, 1});
  }

  /// Beyond the last step the race line takes over, and time is lost by not fitting on to it.
  HWY_INLINE void price_end() {
    sum.template add<kCourse>(square(kEndAnglePrice, wrapped(at_.z[kCourse] - at_.course)), {1});
    sum.template add<kBend>(square(kEndBendPrice, at_.z[kBend] - at_.bend), {1});
    const Real speed = at_.z[kSpeed], fast = speed - at_.speed;
    const Real slow = speed - min(at_.speed, orders_.held_to);
    const Real weight = select(fast > 0, kEndFastPrice, select(slow < 0, kEndSlowPrice, 0));
    sum.template add<kSpeed>(square(weight, select(fast > 0, fast, slow)), {1});
  }

  /// Turns the derivatives by the place and the heading into those by the state.
  HWY_INLINE void carry_to_state(Real angle_by_speed, Real angle_by_bend) {
    const Real s_x = at_.cos * at_.stretch, s_y = at_.sin * at_.stretch;
    const Real by[kStates][2] = {
        {s_x, -at_.sin}, {s_y, at_.cos}, {1}, {angle_by_speed}, {angle_by_bend}};
    const auto& c = road_.curve;
    VECGAME_UNROLL for (int i = kX; i <= kY; ++i) {
      sum.slope[i] += road_.slope[kS] * by[i][0] + road_.slope[kOffset] * by[i][1];
      const Real with_s = c[kS][kS] * by[i][0] + c[kS][kOffset] * by[i][1];
      const Real with_offset = c[kS][kOffset] * by[i][0] + c[kOffset][kOffset] * by[i][1];
      const Real with_angle = c[kS][kAngle] * by[i][0] + c[kOffset][kAngle] * by[i][1];
      VECGAME_UNROLL for (int j = i; j < kStates; ++j) sum.curve[i][j] +=
          j <= kY ? with_s * by[j][0] + with_offset * by[j][1] : with_angle * by[j][0];
      sum.curve[i][kSpeed] += c[kS][kPace] * by[i][0] + c[kOffset][kPace] * by[i][1];
    }
    sum.slope[kSpeed] += road_.slope[kPace];
    sum.curve[kCourse][kSpeed] += c[kAngle][kPace];
    sum.curve[kSpeed][kSpeed] += c[kPace][kPace] + 2 * c[kAngle][kPace] * angle_by_speed;
    sum.curve[kSpeed][kBend] += c[kAngle][kPace] * angle_by_bend;
    sum.template add<kCourse, kSpeed, kBend>({0, road_.slope[kAngle], c[kAngle][kAngle]},
                                             {1, angle_by_speed, angle_by_bend});
  }

  const Problem& problem_;
  const Orders& orders_;
  int t_;
  const Stage& at_;
  Sum<kDerives, 4> road_;
};

}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
