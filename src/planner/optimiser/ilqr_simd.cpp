// Iterative LQR with limits on the inputs, for one manoeuvre in each lane of a vector.
#include <algorithm>
#include <cstddef>
#include <functional>

#include "planner/optimiser/problem.hpp"
#include "planner/optimiser/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "planner/optimiser/ilqr_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "planner/optimiser/cost-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace vecgame::detail::planning::HWY_NAMESPACE {
namespace {

constexpr int kStepSizesTried = 2;
constexpr float kFirstDamping = 0.3F;
/// A lane rests once a whole step promises less than this, in time scales.
constexpr float kSettled = 0.004F;

class Ilqr {
 public:
  Ilqr(const Problem& problem, std::span<Manoeuvre> manoeuvres)
      : problem_(problem), manoeuvres_(manoeuvres), damping_(kFirstDamping) {
    for (std::size_t k = 0; k < problem.things.size(); ++k) {
      orders_.side[k] = each([k](const Manoeuvre& m) { return m.side[k]; });
      orders_.behind[k] = each([k](const Manoeuvre& m) { return m.behind[k]; });
    }
    orders_.target = each(&Manoeuvre::target);
    orders_.lean = each(&Manoeuvre::lean);
    orders_.pull = each(&Manoeuvre::pull);
    orders_.held_to = each(&Manoeuvre::held_to);
    orders_.cap = each(&Manoeuvre::cap);
    orders_.firmness = select(each(&Manoeuvre::guided) > 0, 1, 0.02F);
  }

  void solve(int iterations) {
    guess();
    Mask busy = orders_.firmness > 0;
    for (int left = iterations; left-- > 0 && any(busy);) {
      orders_.firmness = left < 2 ? 1 : min(1.6F * orders_.firmness, 1);
      const Real cost = find_gains();
      busy = hn::And(busy, hn::Or(promised_ > kSettled, orders_.firmness < 1));
      search(cost, busy);
    }
    write();
  }

 private:
  /// An input's change is `push + gain * (the state's change)`.
  struct Law {
    Real push, gain[kStates];
  };

  /// Spare lanes repeat the last manoeuvre.
  template <class Field>
  Real each(Field field) const {
    Parts parts;
    for (std::size_t k = 0; k < kWidth; ++k)
      parts.of[k] =
          static_cast<float>(std::invoke(field, manoeuvres_[std::min(k, manoeuvres_.size() - 1)]));
    return parts.whole();
  }
  Real guide(int t, float Node::*field) const {
    return each([=](const Manoeuvre& m) { return m.path[t].*field; });
  }

  HWY_INLINE Real cap_after(const Stage& at) const {
    return min(orders_.cap,
               post_field(problem_, offsetof(Post, cap), at.s + at.z[kSpeed] * problem_.step));
  }

  /// Keeps the stage's inputs within their ranges, and moves the car on to the next stage.
  HWY_INLINE void advance(int t, Stage& at, Real cap, Stage& next) const {
    const Range pedal = pedal_range(problem_, t, at, cap);
    at.z[kPedal] = clamp(at.z[kPedal], pedal.least, pedal.most);
    const Range steer = steer_range(problem_, at);
    at.z[kSteer] = clamp(at.z[kSteer], steer.least, steer.most);
    Motion(problem_, at).apply(at, next);
    next.z[kPedal] = next.z[kSteer] = 0;
  }

  HWY_INLINE void locate_after(const Stage& at, Stage& next) const {
    const Real gain = (next.z[kX] - at.z[kX]) * at.cos + (next.z[kY] - at.z[kY]) * at.sin;
    locate(problem_, at.s + gain * min(at.stretch, 1.6F), next);
  }

  /// Drives each first guess by a plain feedback law, so that it starts where the car is.
  void guess() {
    const Node& start = problem_.start;
    const float step = problem_.step;
    best_[0] = {{start.x, start.y, start.course, start.speed, start.curvature, 0, 0}};
    locate(problem_, start.s, best_[0]);
    const Real guided = each(&Manoeuvre::guided), aside = each(&Manoeuvre::aside),
               wait = each(&Manoeuvre::wait);
    for (int t = 0; t < problem_.steps; ++t) {
      Stage& at = best_[t];
      const Real speed = at.z[kSpeed], reach = 0.8F + 0.6F * speed, now = static_cast<float>(t);
      const Gateway gate = gate_at(problem_, at.s + reach);
      Real error = at.offset - clamp(aside, gate.right, gate.left),
           angle = at.z[kCourse] - at.course;
      Real bend =
          post_field(problem_, offsetof(Post, curvature), at.s + 1.5F * step * speed) * at.stretch;
      Real wanted =
          0.95F * min(at.speed, post_field(problem_, offsetof(Post, speed), at.s + reach));
      for (std::size_t k = 0; k < problem_.things.size(); ++k) {
        const KeepOut &it = problem_.things[k][t], &next = problem_.things[k][t + 1];
        const float here = it.standoff - next.wake.length(problem_.limits, next.wake.speed),
                    rate = (next.standoff - it.standoff) / step;
        const Mask waits = hn::And(abs(orders_.target - static_cast<float>(k)) < 0.5F, now < wait);
        const Real room = here - at.s,
                   closing = min(room, sqrt(max(room, 0) * problem_.limits.brake));
        wanted = select(hn::Or(orders_.behind[k] > 0, waits), min(wanted, rate + 0.7F * closing),
                        wanted);
      }
      const Mask follows = now < guided;
      const Real dx = at.z[kX] - guide(t, &Node::x), dy = at.z[kY] - guide(t, &Node::y);
      const Real cos = guide(t, &Node::cos), sin = guide(t, &Node::sin),
                 ahead = dx * cos + dy * sin;
      error = select(follows, dy * cos - dx * sin, error);
      angle = select(follows,
                     at.z[kCourse] - guide(t, &Node::course) - ahead * guide(t, &Node::curvature),
                     angle);
      bend = select(follows, guide(t + 1, &Node::curvature), bend);
      wanted = select(follows, guide(t + 1, &Node::speed) - 0.2F * ahead, wanted);
      bend -= (clamp(error / reach, -1, 1) + 1.6F * wrapped(angle)) / reach;
      at.z[kPedal] = (wanted - speed) * (1 / step);
      at.z[kSteer] = (bend - at.z[kBend]) * (1 / step);
      advance(t, at, cap_after(at), best_[t + 1]);
      locate_after(at, best_[t + 1]);
    }
  }

  /// The Riccati pass, from the last step to the first. Returns the best path's cost.
  Real find_gains() {
    Real total = 0, slope[kStates], curve[kStates][kStates];
    for (int i = 0; i < kStates; ++i) {
      slope[i] = 0;
      for (Real& entry : curve[i]) entry = 0;
    }
    promised_ = 0;
    for (int t = problem_.steps; t >= 0; --t) {
      StageCost<true> cost(problem_, orders_, t, best_[t]);
      Sum<true, kEntries>& q = cost.sum;
      total += q.value;
      if (t < problem_.steps) {
        add_future(Motion(problem_, best_[t]), slope, curve, q);
        choose_laws(t, best_[t], caps_[t] = cap_after(best_[t]), q, laws_[t]);
        promised_ -= laws_[t][0].push * q.slope[kPedal] + laws_[t][1].push * q.slope[kSteer];
        apply_laws(laws_[t], q);
      }
      VECGAME_UNROLL for (int i = 0; i < kStates; ++i) {
        slope[i] = q.slope[i];
        VECGAME_UNROLL for (int j = i; j < kStates; ++j) curve[i][j] = curve[j][i] = q.curve[i][j];
      }
    }
    return total;
  }

  static HWY_INLINE void add_future(const Motion& motion, const Real (&slope)[kStates],
                                    const Real (&curve)[kStates][kStates], Sum<true, kEntries>& q) {
    Real back[kEntries], half[kStates][kEntries];
    motion.pull(slope, back);
    VECGAME_UNROLL for (int i = 0; i < kEntries; ++i) q.slope[i] += back[i];
    VECGAME_UNROLL for (int i = 0; i < kStates; ++i) motion.pull(curve[i], half[i]);
    VECGAME_UNROLL for (int i = 0; i < kEntries; ++i) {
      motion.pull({half[0][i], half[1][i], half[2][i], half[3][i], half[4][i]}, back);
      VECGAME_UNROLL for (int j = i; j < kEntries; ++j) q.curve[i][j] += back[j];
    }
  }

  /// An input that would leave its range is held at the end of it, and the other makes up.
  HWY_INLINE void choose_laws(int t, const Stage& at, Real cap, Sum<true, kEntries>& q,
                              Law (&laws)[2]) const {
    const Real time = turn_time(problem_.limits, at.z[kSpeed]);
    const Real aa = q.curve[kPedal][kPedal] += damping_,
               rr = q.curve[kSteer][kSteer] += damping_ * time * time;
    const Real ar = q.curve[kPedal][kSteer], per_aa = 1 / aa, per_rr = 1 / rr;
    const Real per_both = 1 / max(aa * rr - ar * ar, 1e-4F * aa * rr);
    const Range pedal = pedal_range(problem_, t, at, cap), steer = steer_range(problem_, at);
    const Real a_least = pedal.least - at.z[kPedal], a_most = pedal.most - at.z[kPedal];
    const Real r_least = steer.least - at.z[kSteer], r_most = steer.most - at.z[kSteer];

    const Real first =
        clamp((ar * q.slope[kSteer] - rr * q.slope[kPedal]) * per_both, a_least, a_most);
    const Real r = -(q.slope[kSteer] + ar * first) * per_rr;
    laws[1].push = clamp(r, r_least, r_most);
    const Real a = -(q.slope[kPedal] + ar * laws[1].push) * per_aa;
    laws[0].push = clamp(a, a_least, a_most);

    const Mask a_held = hn::Or(a<a_least, a> a_most), r_held = hn::Or(r<r_least, r> r_most);
    const Real undo = -1 / problem_.step;
    const Real a_by_speed = select(a < a_least, select(pedal.least_is_state, undo, 0),
                                   select(pedal.most_is_state, undo, 0));
    const Real r_by_bend = select(r < r_least, select(steer.least_is_state, undo, 0),
                                  select(steer.most_is_state, undo, 0));
    VECGAME_UNROLL for (int i = 0; i < kStates; ++i) {
      const Real with_a = q.curve[i][kPedal], with_r = q.curve[i][kSteer],
                 r_fixed = i == kBend ? r_by_bend : 0;
      const Real a_free =
          select(r_held, -(with_a + ar * r_fixed) * per_aa, (ar * with_r - rr * with_a) * per_both);
      laws[0].gain[i] = select(a_held, i == kSpeed ? a_by_speed : 0, a_free);
      laws[1].gain[i] = select(r_held, r_fixed, -(with_r + ar * laws[0].gain[i]) * per_rr);
    }
  }

  /// Leaves in `q` the cost to go, as a function of the state alone.
  static HWY_INLINE void apply_laws(const Law (&laws)[2], Sum<true, kEntries>& q) {
    const auto& [a, r] = laws;
    const Real aa = q.curve[kPedal][kPedal], ar = q.curve[kPedal][kSteer],
               rr = q.curve[kSteer][kSteer];
    const Real by_a = q.slope[kPedal] + aa * a.push + ar * r.push,
               by_r = q.slope[kSteer] + ar * a.push + rr * r.push;
    VECGAME_UNROLL for (int i = 0; i < kStates; ++i) {
      const Real with_a = q.curve[i][kPedal], with_r = q.curve[i][kSteer];
      q.slope[i] += a.gain[i] * by_a + r.gain[i] * by_r + with_a * a.push + with_r * r.push;
      const Real via_a = with_a + aa * a.gain[i] + ar * r.gain[i],
                 via_r = with_r + ar * a.gain[i] + rr * r.gain[i];
      VECGAME_UNROLL for (int j = i; j < kStates; ++j) {
        q.curve[i][j] += via_a * a.gain[j] + via_r * r.gain[j] + a.gain[i] * q.curve[j][kPedal] +
                         r.gain[i] * q.curve[j][kSteer];
      }
    }
  }

  /// Takes the largest share of the step that lowers each lane's cost.
  void search(Real cost, Mask waiting) {
    for (int tried = 0; tried < kStepSizesTried && any(waiting); ++tried) {
      const Mask better = hn::And(waiting, roll_out(share_) < cost);
      for (int t = 0; t <= problem_.steps && any(better); ++t) keep(better, trial_[t], best_[t]);
      waiting = hn::AndNot(better, waiting);
      share_ = select(better, min(share_ * (tried == 0 ? 2 : 1.3F), 1),
                      select(waiting, 0.35F * share_, share_));
      damping_ = clamp(damping_ * select(better, 0.6F, select(waiting, 2, 1)), 2e-3F, 100);
    }
  }

  Real roll_out(Real share) {
    trial_[0] = best_[0];
    for (int t = 0; t < problem_.steps; ++t) {
      Stage& at = trial_[t];
      VECGAME_UNROLL for (int input = 0; input < 2; ++input) {
        const Law& law = laws_[t][input];
        Real change = share * law.push;
        VECGAME_UNROLL for (int i = 0; i < kStates; ++i) change +=
            law.gain[i] * (at.z[i] - best_[t].z[i]);
        at.z[kPedal + input] = best_[t].z[kPedal + input] + change;
      }
      advance(t, at, caps_[t], trial_[t + 1]);
      locate_after(at, trial_[t + 1]);
    }
    Real total = 0;
    for (int t = 0; t <= problem_.steps; ++t) {
      total += StageCost<false>(problem_, orders_, t, trial_[t]).sum.value;
    }
    return total;
  }

  static HWY_INLINE void keep(Mask better, const Stage& from, Stage& to) {
    VECGAME_UNROLL for (int i = 0; i < kEntries; ++i) to.z[i] = select(better, from.z[i], to.z[i]);
    VECGAME_UNROLL for (const auto field :
                        {&Stage::s, &Stage::offset, &Stage::cos, &Stage::sin, &Stage::course,
                         &Stage::bend, &Stage::speed, &Stage::lock, &Stage::rate, &Stage::brake,
                         &Stage::stretch}) to.*
        field = select(better, from.*field, to.*field);
  }

  void write() {
    Real total = 0;
    for (int t = 0; t <= problem_.steps; ++t) {
      const Stage& at = best_[t];
      const StageCost<false> cost(problem_, orders_, t, at);
      total += cost.sum.value;
      const Direction along = direction(at.z[kCourse]);
      const Real gap = cost.wall_gap + post_field(problem_, offsetof(Post, gap), at.s);
      const Parts f[] = {Parts(at.z[kX]),     Parts(at.z[kY]),      Parts(at.z[kCourse]),
                         Parts(at.z[kSpeed]), Parts(at.z[kBend]),   Parts(at.s),
                         Parts(at.offset),    Parts(along.cos),     Parts(along.sin),
                         Parts(gap),          Parts(cost.grip_used)};
      for (std::size_t k = 0; k < manoeuvres_.size(); ++k) {
        manoeuvres_[k].path[t] = {f[0].of[k], f[1].of[k], f[2].of[k], f[3].of[k],
                                  f[4].of[k], f[5].of[k], f[6].of[k], f[7].of[k],
                                  f[8].of[k], f[9].of[k], f[10].of[k]};
      }
    }
    const Parts costs(total);
    for (std::size_t k = 0; k < manoeuvres_.size(); ++k) manoeuvres_[k].cost = costs.of[k];
  }

  const Problem& problem_;
  std::span<Manoeuvre> manoeuvres_;
  Orders orders_;
  Real damping_, share_ = 1;
  Real promised_;  ///< What a whole step would gain, by the slope.
  Real caps_[kMostSteps];
  Stage best_[kMostSteps + 1], trial_[kMostSteps + 1];
  Law laws_[kMostSteps][2];
};

void optimise_all(const Problem& problem, std::span<Manoeuvre> manoeuvres, int iterations) {
  for (std::size_t first = 0; first < manoeuvres.size(); first += kWidth)
    Ilqr(problem, manoeuvres.subspan(first, std::min(kWidth, manoeuvres.size() - first)))
        .solve(iterations);
}

}  // namespace
}  // namespace vecgame::detail::planning::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace vecgame::detail::planning {

HWY_EXPORT(optimise_all);

void optimise(const Problem& problem, std::span<Manoeuvre> manoeuvres, int iterations) {
  HWY_DYNAMIC_DISPATCH(optimise_all)(problem, manoeuvres, iterations);
}

}  // namespace vecgame::detail::planning
#endif
