#include "planner/keep_outs.hpp"

namespace vecgame::detail::planning {
namespace {

/// The own car stops this many lengths behind a thing that stands, so that it can steer round it.
constexpr float kPullingOutRoom = 1.6F;
/// It follows a car this many time scales behind.
constexpr float kHeadway = 0.2F;
/// Car widths by which it aims wide of the clearance, since the optimiser's limits give a little.
constexpr double kClearanceGive = 0.12;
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

KeepOut outline_of(const Ghost& car, const Post& post) {
  const float cos = std::abs(car.cos * post.cos + car.sin * post.sin),
              forwards = car.cos * post.cos + car.sin * post.sin;
  const float sin = std::copysign(1.0F, forwards) * (car.sin * post.cos - car.cos * post.sin);
  const float stretch = 1 / std::clamp(1 - post.curvature * car.offset, 0.4F, 2.0F);
  const float half_length = car.half_length * cos + car.half_width * std::abs(sin);
  return {car.s,
          car.offset,
          half_length,
          car.half_width / std::max(cos, 0.5F) + std::abs(post.curvature) * 0.04F,
          sin / std::max(cos, 0.5F),
          car.s - stretch * (half_length + 0.5F + kHeadway * car.speed)};
}

/// 1 for a car so likely to block that the limits must hold even then, and -1 for one so likely to
/// yield that they need hold only then.
float blocking(const Chances& belief, double risk) {
  return belief[kBlocks] > risk ? 1.0F : belief[kYields] >= 1 - risk ? -1.0F : 0.0F;
}

}  // namespace

bool may_block(const Setup& setup, const Thing& thing, const Window& window) {
  const float closing = std::max(thing.futures[0][0].speed - window.problem.start.speed, 0.0F);
  return setup.settings.defend && thing.must_yield() &&
         -thing.lead - thing.level > kBlockingSpare + kReaction * closing + closing * closing;
}

void mark_keep_outs(const Setup& setup, std::span<const Thing> things, Window& window) {
  Problem& problem = window.problem;
  const Envelope& envelope = setup.envelope;
  const float gap = window.length((setup.settings.clearance + kClearanceGive) * setup.car.width);
  const float room = window.length(envelope.disc_radius) + gap;
  problem.things.resize(things.size());
  for (std::size_t k = 0; k < things.size(); ++k) {
    const Thing& thing = things[k];
    const KeepOut still = thing.stands ? outline_of(thing.futures[0][0], setup, window) : KeepOut{};
    const float until = !thing.must_yield()               ? INFINITY
                        : may_block(setup, thing, window) ? -1
                                                          : kGuardTime;
    const float blocks = thing.stands ? 0 : blocking(thing.belief, setup.settings.game.limit_risk);
    for (int t = 0; t <= problem.steps; ++t) {
      const Ghost& ghost = thing.futures[kExpected][t];
      KeepOut& it = problem.things[k][t] =
          thing.stands ? still : outline_of(ghost, window.post(ghost.s));
      it.standoff -= gap + (thing.stands ? 0.5F + kPullingOutRoom : 0);
      it.half_length += room / 2;
      it.half_width += std::max(blocks * (thing.future(kMovesLeft)[t].offset - ghost.offset), -gap);
      it.half_width = static_cast<float>(t) * problem.step > until ? -1 : it.half_width + room;
    }
  }
}

}  // namespace vecgame::detail::planning
