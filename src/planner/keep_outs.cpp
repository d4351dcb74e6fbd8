#include "planner/keep_outs.hpp"

namespace vecgame::detail::planning {
namespace {

/// The own car stops this many lengths behind a thing that stands, so that it can steer round it.
constexpr float kPullingOutRoom = 1.6F;
/// Time scales from when another car can see a move until it answers.
constexpr float kOthersReaction = 0.7F;
/// A car slows as it stops, so a bend takes only this share of the grip that it took at first.
constexpr double kBendInAStop = 0.4;
/// Car lengths. With much more, a defender makes way for whoever follows closely.
constexpr float kBlockingSpare = 0.15F;

/// A box that stands may be large and askew, so each of its corners is put on the race line.
KeepOut outline_of(const Ghost& box, const Setup& setup, const Window& window) {
  float first = INFINITY, last = -INFINITY, right = INFINITY, left = -INFINITY;
  for (const float ahead : {-box.half_length, 0.0F, box.half_length}) {
    for (const float aside : {-box.half_width, box.half_width}) {
      const Point corner = window.world(box.x + ahead * box.cos - aside * box.sin,
                                        box.y + ahead * box.sin + aside * box.cos);
      const Place place = setup.frame.follow(corner, window.s_of(box.s));
      first = std::min(first, window.along(place.s)), last = std::max(last, window.along(place.s));
      right = std::min(right, window.length(place.offset)),
      left = std::max(left, window.length(place.offset));
    }
  }
  return {(first + last) / 2, (right + left) / 2, (last - first) / 2, (left - right) / 2, 0, first};
}

/// A car on the grid may pull away as quickly as the own one, so it is left its lane.
KeepOut standing_outline(const Thing& thing, const Setup& setup, const Window& window) {
  KeepOut it = outline_of(thing.futures[0][0], setup, window);
  if (thing.on_grid) it.s += 1, it.half_length += 1;
  return it;
}

KeepOut outline_of(const Ghost& car, const Post& post) {
  const float cos = std::abs(car.cos * post.cos + car.sin * post.sin),
              forwards = car.cos * post.cos + car.sin * post.sin;
  const float sin = std::copysign(1.0F, forwards) * (car.sin * post.cos - car.cos * post.sin);
  const float stretch = 1 / std::clamp(1 - post.curvature * car.offset, 0.4F, 2.0F);
  const float half_length = car.half_length * cos + car.half_width * std::abs(sin);
  return {car.s,
          car.offset,
          half_length,
          car.half_width / std::max(cos, 0.5F),
          sin / std::max(cos, 0.5F),
          car.s - stretch * (half_length + 0.5F)};
}

/// The gap that plans aim to keep to a thing.
float aimed_gap(const Setup& setup, const Window& window) {
  return window.length((setup.settings.clearance + kGive) * setup.car.width);
}

/// What the guard will ask beside a thing, beyond the clearance and the width that it has been
/// given.
float guards_extra(const Setup& setup, const Thing& thing, const Window& window,
                   const Ghost& ghost) {
  const Assumptions& assumed = setup.assumed;
  if (!thing.stands && thing.lead <= 0) return 0;
  const double margin = std::hypot(window.stray(), assumed.deviations * safety::kSidewaysError *
                                                       thing.position_error) +
                        (thing.stands ? 0 : assumed.other_drift * setup.time_unit);
  const float given = thing.stands ? 0 : ghost.half_width - window.length(setup.opponent.width / 2);
  return std::max(window.length(margin - setup.settings.clearance * setup.car.width) - given, 0.0F);
}

/// The guard's rule, as the optimiser will meet it at each step.
void mark_wakes(const Setup& setup, const Thing& thing, const Window& window, KeepOuts& outlines) {
  const Thing::Future& future = thing.futures[kExpected];
  const double unit_speed = setup.car.length / setup.time_unit;
  const auto grips = [&](double braking) {
    return static_cast<float>(braking / setup.envelope.car.grip);
  };
  const float doubt = window.speed(setup.assumed.deviations * thing.speed_error);
  const float its_braking = grips(setup.assumed.other_braking);
  const float first_speed = std::max(future[0].speed - doubt, 0.0F);
  float way = 0;
  for (int t = 1; t <= window.problem.steps; ++t) {
    const Ghost& car = future[t];
    const Post& post = window.post(car.s);
    way += std::hypot(car.x - future[t - 1].x, car.y - future[t - 1].y);
    if (car.s < future[t - 1].s) return;
    const float braked =
        std::min(static_cast<float>(t) * window.problem.step, first_speed / its_braking);
    const double sideways =
        kBendInAStop * car.speed * post.speed * post.curvature * setup.envelope.car.grip;
    outlines[t].wake = {
        .speed = car.speed,
        .its_stop = window.length(
            safety::shortest_stop(car.speed * unit_speed, thing.speed_error, setup.assumed)),
        .per_braking =
            0.5F / grips(kInHand * safety::hardest_braking(setup.envelope, window.assumed(),
                                                           sideways, window.grip_scale())),
        .most = std::max(way - braked * (first_speed - its_braking * braked / 2), 0.0F)};
  }
}

/// 1 for a car so likely to block that the limits must hold even then, and -1 for one so likely to
/// yield that they need hold only then.
float blocking(const Chances& belief, double risk) {
  return belief[kBlocks] > risk ? 1.0F : belief[kYields] >= 1 - risk ? -1.0F : 0.0F;
}

}  // namespace

bool may_block(const Setup& setup, const Thing& thing, const Window& window) {
  const float closing = std::max(thing.futures[0][0].speed - window.problem.start.speed, 0.0F);
  const Ghost& it = thing.futures[0][0];
  const bool in_line = std::abs(it.offset - window.problem.start.offset) <
                       it.half_width + window.length(setup.car.width / 2);
  return (setup.settings.defend || in_line) && thing.must_yield() &&
         -thing.lead - thing.level > kBlockingSpare + kOthersReaction * closing + closing * closing;
}

void mark_keep_outs(const Setup& setup, std::span<const Thing> things, Window& window) {
  Problem& problem = window.problem;
  const Envelope& envelope = setup.envelope;
  const float gap = aimed_gap(setup, window);
  const float room = window.length(envelope.disc_radius) + gap;
  problem.things.resize(things.size());
  for (std::size_t k = 0; k < things.size(); ++k) {
    const Thing& thing = things[k];
    const KeepOut still = thing.stands ? standing_outline(thing, setup, window) : KeepOut{};
    const float until = !thing.must_yield()               ? INFINITY
                        : may_block(setup, thing, window) ? -1
                                                          : kWatchedTime;
    const float blocks = thing.stands ? 0 : blocking(thing.belief, setup.settings.game.limit_risk);
    for (int t = 0; t <= problem.steps; ++t) {
      const Ghost& ghost = thing.futures[kExpected][t];
      KeepOut& it = problem.things[k][t] =
          thing.stands ? still : outline_of(ghost, window.post(ghost.s));
      it.standoff -= gap + (thing.stands ? 0.5F + kPullingOutRoom : 0);
      const float extra = guards_extra(setup, thing, window, ghost);
      it.half_length += room + (thing.stands ? extra : 0);
      it.half_width += extra;
      it.half_width += std::max(blocks * (thing.future(kMovesLeft)[t].offset - ghost.offset), -gap);
      it.half_width = static_cast<float>(t) * problem.step > until ? -1 : it.half_width + room;
    }
    if (setup.settings.safety.way_out && !thing.stands && thing.lead > 0)
      mark_wakes(setup, thing, window, problem.things[k]);
  }
}

float depth_in_wake(const Setup& setup, const Window& window, std::size_t k, const Path& path,
                    float until) {
  const Problem& problem = window.problem;
  const float gap = aimed_gap(setup, window);
  float deepest = 0;
  for (int t = 1; t <= problem.steps && static_cast<float>(t) * problem.step <= until; ++t) {
    const KeepOut& it = problem.things[k][t];
    const Node& own = path[t];
    const float wake = it.wake.length(problem.limits, own.speed) - it.wake.run;
    if (wake <= 0 || own.s > it.standoff + gap) continue;
    const float scale = 1 - 0.5F * window.post(own.s).curvature * (own.offset + it.offset);
    const float behind = (it.standoff + gap - own.s) * std::clamp(scale, 0.4F, 1.6F);
    deepest = std::max(
        deepest,
        std::min(wake - behind, it.half_width - gap - std::abs(own.offset - it.offset)) - gap / 2);
  }
  return deepest;
}

}  // namespace vecgame::detail::planning
