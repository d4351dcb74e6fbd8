#include "planner/cover.hpp"

#include "planner/keep_outs.hpp"

namespace vecgame::detail::planning {
namespace {

// In car lengths.
/// A car further behind than this is no threat in the next bend.
constexpr float kThreat = 6;
/// Bends are looked for from the first of these to the second.
constexpr float kNearestBend = 2, kFarthestBend = 14;

}  // namespace

void Cover::update(const Window& window, std::span<const Thing> things) {
  const double s = window.own().s;
  if (side_ != 0 && s < setup_.frame.same_lap(apex_, s)) return;
  side_ = 0;
  if (!setup_.settings.defend) return;
  bool threatened = false;
  for (const Thing& thing : things) {
    if (thing.stands || thing.lead > thing.level || thing.lead < -kThreat) continue;
    if (!may_block(setup_, thing, window)) return;
    threatened = true;
  }
  if (!threatened) return;
  // The slowest place ahead is where a pass would end.
  float apex = window.problem.start.s + kNearestBend;
  for (int k = 1; k <= 2 * static_cast<int>(kFarthestBend - kNearestBend); ++k) {
    const float at = window.problem.start.s + kNearestBend + static_cast<float>(k) / 2;
    if (window.post(at).speed < window.post(apex).speed) apex = at;
  }
  side_ = std::copysign(1.0F, window.post(apex).curvature);
  apex_ = window.s_of(apex);
}

}  // namespace vecgame::detail::planning
